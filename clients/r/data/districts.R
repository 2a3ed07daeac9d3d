# Made up: a Siler hazard at the middle of each age group, scaled by district and sex.
districts <- local({
  ages <- c(0, 1, seq(5, 90, 5))
  widths <- c(diff(ages), 8)
  middles <- ages + widths / 2
  hazard <- 0.012 * exp(-2 * middles) + 0.0003 + 0.00002 * exp(0.1 * middles)
  people <- round(3000 * widths * exp(-(middles / 80)^5))
  rows <- expand.grid(
    age = ages, sex = c("female", "male"), district = c("Coast", "Hills", "Plain"),
    stringsAsFactors = FALSE
  )
  risk <- c(Coast = 0.85, Hills = 1.2, Plain = 1)[rows$district] * c(female = 0.8, male = 1.25)[rows$sex]
  data.frame(
    district = factor(rows$district), sex = rows$sex, age = rows$age,
    deaths = round(unname(risk) * hazard * people), exposure = people
  )
})
