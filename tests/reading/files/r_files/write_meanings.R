# Writes the files beside it that test times, censoring and sizes. Run it here, with R 4 and survival.

midnights <- as.POSIXct(c("2020-01-15", "2020-07-15"), tz = "Europe/Berlin")
attr(midnights, "tzone") <- ""
saveRDS(
  data.frame(
    admitted = as.Date(c("2020-01-15", "2020-07-15")),
    died = as.POSIXct(c("2020-01-15 06:00", "2020-07-16 18:00"), tz = "Asia/Tokyo"),
    midnights = midnights,
    unzoned = .POSIXct(c(1e9, 1.1e9))
  ),
  "zones.rds"
)

censored <- function(y) { table <- data.frame(x = 1:3); table$y <- y; table }
left <- censored(survival::Surv(5:7, c(1, 0, 1), type = "left"))
interval <- censored(survival::Surv(c(1, NA, 3), c(2, 4, NA), type = "interval2"))
counting <- censored(survival::Surv(1:3, 5:7, c(1, 0, 1)))
save(left, interval, counting, file = "censoring.RData")

# R stores these sequences as recipes, so the file is tiny.
as_table <- function(x) structure(list(x = x), class = "data.frame", row.names = c(NA, -length(x)))
numbers <- as_table(1:1e9)
texts <- as_table(as.character(1:2e7))
small <- as_table(as.character(c(0.5, NA, 100000)))
save(numbers, texts, small, file = "sequences.RData")
saveRDS(as_table(rep(NA_character_, 1000)), "missing_text.rds")

# strptime gives a list of years, months and so on (POSIXlt), which `$<-` stores as it is.
listed <- data.frame(id = 1:3)
listed$start <- strptime(c("2020-01-31", NA, "1955-07-01"), "%Y-%m-%d", tz = "UTC")
listed$seen <- as.POSIXlt(c("2020-01-15 06:30:15", "2020-07-16 23:00:00", NA), tz = "Asia/Tokyo")
listed$later <- listed$start
listed$later$mday <- listed$later$mday + 30L
saveRDS(listed, "listed_times.rds")
