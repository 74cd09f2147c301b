# Writes trial.csv, a made-up trial with drop-out, and reference.csv, what R makes of it.
# Run from this folder: Rscript reference.R (needs car and metafor).
suppressMessages({library(car); library(metafor)})
set.seed(12)
n <- c(14, 11, 9, 8, 12, 6)
d <- data.frame(cohort = rep(rep(c("north", "south"), each = 3), n), group = rep(rep(c("drug", "sham", "none"), 2), n))
N <- nrow(d)
d$subject <- sprintf("s%02d", 1:N)
d$age <- round(rnorm(N, 50, 10) + 4 * (d$group == "drug"))
d$sex <- sample(c("f", "m"), N, TRUE)
d$site <- sample(c("a", "b", "c"), N, TRUE)
own <- rnorm(N, 6, 0.6) - 0.01 * d$age + 0.3 * (d$cohort == "south")
drug <- (d$group == "drug") * ifelse(d$cohort == "south", 0.9, 0.3)
d$pre <- signif(exp(own + rnorm(N, 0, 0.2)), 5)
d$mid <- signif(exp(own + drug / 2 + rnorm(N, 0, 0.2)), 5)
d$post <- signif(exp(own + drug + rnorm(N, 0, 0.5)), 5)
d$post[c(2, 5, 17, 36)] <- NA
d$mid[c(7, 20)] <- NA
write.csv(d, "trial.csv", row.names = FALSE, quote = FALSE)

out <- NULL
put <- function(id, ...) out <<- rbind(out, data.frame(id, field = names(c(...)), value = unname(c(...))))
from_t <- function(id, t, back = identity) {
  estimate <- if (length(t$estimate) == 2) -diff(t$estimate) else t$estimate
  put(id, estimate = back(unname(estimate)), low = back(t$conf.int[1]), high = back(t$conf.int[2]), p = t$p.value)
}
from_lm <- function(id, m, back = identity, term = "treated") {
  put(id, estimate = back(coef(m)[[term]]), low = back(confint(m)[term, 1]), high = back(confint(m)[term, 2]), p = coef(summary(m))[term, 4])
}
spread <- function(id, m) put(id, q = m$QE, q_p = m$QEp, i2 = m$I2 / 100)
# metafor gives the estimate and its error for these weights; the degrees of freedom are Satterthwaite's.
stratified <- function(id, tests, w) {
  y <- sapply(tests, function(t) unname(t$statistic) * t$stderr); v <- sapply(tests, function(t) t$stderr^2)
  m <- rma(y, v, weights = w, method = "EE")
  part <- (w / sum(w))^2 * v
  df <- sum(part)^2 / sum(part^2 / sapply(tests, function(t) t$parameter))
  put(id, estimate = m$b[1], low = m$b[1] - qt(0.975, df) * m$se, high = m$b[1] + qt(0.975, df) * m$se, p = 2 * pt(-abs(m$zval), df))
  spread(id, rma(y, v, method = "EE"))
}

d$treated <- as.numeric(d$group == "drug")
d$change <- d$post - d$pre
two <- subset(d, group != "none")
north <- subset(two, cohort == "north")
a <- subset(north, group == "drug"); b <- subset(north, group == "sham")
from_t("change", t.test(a$change, b$change))
from_t("change-log", t.test(log(a$post / a$pre), log(b$post / b$pre)), exp)
from_t("own-change-log", t.test(log(a$post / a$pre)), exp)
from_t("paired-log", t.test(log(a$post), log(a$pre), paired = TRUE), exp)
from_t("geometric-mean", t.test(log(a$pre), mu = log(200)), exp)
from_t("same-conditions", t.test(rowMeans(a[c("pre", "mid", "post")]), rowMeans(b[c("pre", "mid", "post")])))
tost <- function(...) t.test(log(a$pre), log(b$pre), ...)
ends <- exp(tost(conf.level = 0.9)$conf.int)
put("equal-log", low = ends[1], high = ends[2], p = max(tost(mu = log(2), alternative = "less")$p.value, tost(mu = -log(2), alternative = "greater")$p.value))
from_lm("covariates", lm(post ~ treated + age + sex + site, north))
from_lm("baseline", lm(change ~ treated + pre + age + sex, north))
from_lm("baseline-log", lm(log(post) ~ treated + log(pre) + site, north), exp)

cohorts <- split(two, two$cohort)
from_lm("pool-student", lm(pre ~ cohort + treated, two))
from_lm("pool-covariates", lm(log(post) ~ cohort * (age + sex) + treated, two), exp)
sizes <- sapply(cohorts, function(x) 1 / sum(1 / table(x$group[!is.na(x$change)])))
stratified("pool-welch", lapply(cohorts, function(x) t.test(change ~ group, x)), sizes)
treated <- lapply(cohorts, function(x) subset(x, group == "drug" & !is.na(post)))
stratified("pool-paired", lapply(treated, function(x) t.test(x$post, x$pre, paired = TRUE)), sapply(treated, nrow))
everyone <- split(d, d$cohort)
m <- rma(measure = "ZCOR", ri = sapply(everyone, function(x) cor(x$pre, x$age)), ni = sapply(everyone, nrow), method = "EE")
put("pool-trend", estimate = tanh(m$b[1]), low = tanh(m$ci.lb), high = tanh(m$ci.ub), p = m$pval)
spread("pool-trend", m)

options(contrasts = c("contr.sum", "contr.poly"))
whole <- na.omit(everyone$north)
whole$age <- whole$age - mean(whole$age)
whole$male <- (whole$sex == "m") - mean(whole$sex == "m")
mixed <- function(id, model) {
  s <- summary(Anova(model, idata = data.frame(time = factor(1:3)), idesign = ~time, type = 3), multivariate = FALSE)
  u <- s$univariate.tests; g <- s$pval.adjustments
  put(paste0(id, "-0"), f = u["group", "F value"], p = u["group", "Pr(>F)"], error_df = u["group", "den Df"])
  for (i in 1:2) {
    term <- c("time", "group:time")[i]
    put(paste0(id, "-", i), f = u[term, "F value"], p = g[term, "Pr(>F[GG])"], epsilon = g[term, "GG eps"], error_df = u[term, "den Df"] * g[term, "GG eps"])
  }
}
mixed("mixed", lm(cbind(pre, mid, post) ~ group, whole))
mixed("mixed-covariates", lm(log(cbind(pre, mid, post)) ~ group + age + male, whole))
across <- Anova(lm(pre ~ group + age + sex, everyone$north), type = 3)
put("across", f = across["group", "F value"], p = across["group", "Pr(>F)"])

# Sizes for the printed cells of printed_test.go.
size <- function(...) ceiling(power.t.test(power = 0.8, tol = 1e-9, ...)$n)
put("groups", n = 2 * size(delta = 0.16, sd = sqrt((0.13^2 + 0.16^2) / 2)))
put("other-way", n = 2 * size(delta = 0.06, sd = sqrt((0.14^2 + 0.1^2) / 2)))
put("paired", n = size(delta = 225.96, sd = sqrt(756.36^2 + 434.92^2 - 756.36 * 434.92), type = "paired"))
put("unprinted", n = size(delta = 0.5, type = "one.sample"))
equivalent <- function(n, delta, sd, margin) {
  t <- qt(0.95, n - 1); se <- sd / sqrt(n)
  pt(-t, n - 1, (delta - margin) / se) - pt(t, n - 1, (delta + margin) / se)
}
put("equal", n = 1 + which(equivalent(2:200, 0.005, sqrt(0.109^2 + 0.096^2 - 0.109 * 0.096), 0.1) >= 0.8)[1])
write.csv(out, "reference.csv", row.names = FALSE, quote = FALSE)
