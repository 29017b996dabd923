# Writes the files beside it, of made-up rows. Run it here, with R 4, haven, survival and data.table.

cohort <- data.frame(
  age = c(61L, NA, 47L, 70L),
  marker = c(1.5, 2.25, NA, 1234.5),
  smoker = c(TRUE, FALSE, TRUE, FALSE),
  city = c("K\u00f6ln", NA, iconv("Z\u00fcrich", "UTF-8", "latin1"), "None"),
  site = factor(c("lung", "bone", NA, "lung"), c("lung", "liver", "bone")),
  risk = ordered(c("low", "high", "medium", "low"), c("low", "medium", "high")),
  seen = as.Date(c("2020-02-01", NA, "1960-05-06", "9999-12-31")),
  at = as.POSIXct(c("2020-02-01 10:30:00", NA, NA, NA), tz = "UTC"),
  followed = as.difftime(c(1, 2.5, NA, 52), units = "weeks"),
  code = as.character(c(7L, NA, 9L, 10L)),
  id = 1:4
)
attr(cohort$age, "label") <- "Age at diagnosis"
saveRDS(cohort, "gzip.rds")
saveRDS(cohort, "xz_version_2.rds", compress = "xz", version = 2)
saveRDS(cohort, "ascii.rds", ascii = TRUE)
saveRDS(data.table::as.data.table(cohort), "data_table.rds", compress = FALSE)
save(cohort, file = "bzip2.RData", compress = "bzip2")

saveRDS(
  tibble::tibble(
    pain = haven::labelled(c(3, 1, 2, 1), c(mild = 1, moderate = 2, "most severe" = 3), "Pain"),
    income = haven::labelled_spss(c(10, 99, -2, 40), na_values = 99, na_range = c(-9, -1)),
    y = survival::Surv(c(5, 6, 7, 8), c(1, 0, 1, 1)),
    scaled = scale(c(1, 1, 3, 3), scale = FALSE),
    long_id = bit64::as.integer64(c("9007199254740993", "2", NA, "4")),
    visits = list(1, 1:2, 1:3, NULL)
  ),
  "tibble.rds"
)

trial <- data.frame(x = c(1, 2, 4), y = c(2, 3, 9), row.names = c("P1", "P2", "P3"))
splits <- list(train = data.frame(x = 1:2), test = data.frame(x = 3L))
genes <- matrix(1:6 / 2, 2, dimnames = list(c("TP53", "EGFR"), c("P1", "P2", "P3")))
fitted <- lm(y ~ x, trial)
twice <- function(x) 2 * x
save(fitted, trial, twice, splits, genes, file = "workspace.RData")
saveRDS(fitted, "model.rds")
