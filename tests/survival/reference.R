# Writes the figures that test_against_r.py compares with. From this folder:
#   Rscript reference.R > reference.csv
# The subjects come from a formula, so that both languages can make the same ones.
suppressMessages({library(survival); library(cmprsk)})

i <- 1:300
u <- function(prime, at = i) (at * at * sqrt(prime)) %% 1
d <- data.frame(cluster = floor(sqrt(i * 12)), x = u(2), arm = u(3) < 0.5, stratum = i %% 3)
d$member <- u(5) + 0.5 * d$x < 0.6
life <- -log(u(7)) * 20 / exp(d$x + 0.7 * d$member + u(11, d$cluster))
d$exact <- pmin(life, 30 * u(13))
d$time <- ceiling(d$exact)
d$cause <- (life == d$exact) * (1 + (u(17) < 0.3))
d$event <- d$cause == 1
d$entry <- floor(d$exact * u(19) * (u(23) < 0.5))
d$weight <- 0.3 + 2 * u(29) + (d$cause == 0)
d$id <- i

say <- function(name, values) cat(name, sprintf("%.10g", values), sep = ",", fill = 1e4)
first <- function(fit) c(coef(fit)[1], sqrt(vcov(fit)[1, 1]))
times <- c(2, 5, 10, 15)

for (sampling in c("weight", "cluster", "weight+cluster")) for (late in c(FALSE, TRUE)) {
  d$w <- if (grepl("weight", sampling)) d$weight else 1
  d$unit <- if (grepl("cluster", sampling)) d$cluster else d$id
  d$start <- d$entry * late
  name <- function(what) paste0(sampling, if (late) "+entry", ":", what)
  cox <- function(terms) coxph(as.formula(paste("Surv(start, time, event) ~", terms)),
                               d, weights = w, cluster = unit, robust = TRUE)
  say(name("ratio"), first(cox("member")))
  say(name("log-rank"), cox("member")$rscore)
  say(name("stratified"), first(cox("member + I(x > 0.5) + strata(stratum)")))
  say(name("interaction"), first(cox("I(member & arm) + member + arm")))
  km <- summary(survfit(Surv(start, time, event) ~ 1, d, weights = w, id = id, cluster = unit,
                        robust = TRUE, conf.type = "log-log"), times)
  say(name("survival"), c(km$surv, km$lower, km$upper))
  if (!late) {
    # This version's survfit ignores the clusters of a multi-state curve, so its residuals are summed.
    aj <- survfit(Surv(time, factor(cause)) ~ 1, d, weights = w)
    influence <- rowsum(residuals(aj, times, weighted = TRUE)[, , 2], d$unit)
    say(name("incidence"), c(summary(aj, times)$pstate[, 2], sqrt(colSums(influence^2))))
  }
}

crr_first <- function(d, columns, groups) {
  fit <- crr(d$exact, d$cause, columns * 1, cengroup = groups, gtol = 1e-10)
  c(fit$coef[1], sqrt(fit$var[1, 1]))
}
say("Fine-Gray", crr_first(d, cbind(d$member), d$member))
say("Fine-Gray interaction",
    crr_first(d, cbind(d$member & d$arm, d$member, d$arm), 2 * d$member + d$arm))
repeated <- d[rep(i, ceiling(d$weight)), ]
say("Fine-Gray repeated", crr_first(repeated, cbind(repeated$member), repeated$member)[1])

# Each subject's predicted curve as a member, and as one of the rest, averaged over everybody.
standardised <- function(fit, weights) sapply(c(TRUE, FALSE), function(side) {
  each <- sapply(i, function(k) summary(survfit(fit, transform(d[k, ], member = side), se.fit = FALSE,
                                                ctype = 1), times, extend = TRUE)$surv)
  each %*% weights / sum(weights)
})
d$high <- d$x > 0.5
terms <- Surv(time, event) ~ high + factor(stratum) + strata(member)
say("standardised", standardised(coxph(terms, d, ties = "breslow"), rep(1, 300)))
say("standardised weight", standardised(coxph(terms, d, weights = weight, ties = "breslow"), d$weight))
