# Writes the files of this folder. Run it here with `Rscript make.R`; it needs haven, survival, bit64, xz and bzip2.
# Each .rds that has a .csv of the same name holds the same table.
both <- function(name, object, plain, row.names = FALSE) {
  saveRDS(object, paste0(name, ".rds"))
  write.csv(plain, paste0(name, ".csv"), row.names = row.names)
}
age <- 0:100
qx <- c(round(0.0005 + 0.00005 * exp(0.09 * 0:99), 5), 1)
one <- data.frame(age, qx)
two <- rbind(one, data.frame(age, qx = c(round(1.5 * qx[-101], 6), 1)))

both("factor-ages", data.frame(age = as.factor(0:100), qx), one)
grid <- matrix(two$qx, 101, dimnames = list(0:100, c(2000, 2010)))
both("matrix", grid, grid, row.names = TRUE)
sides <- list(age = 0:100, sex = c("Female", "Male"), year = 2001:2002)
crossed <- array(two$qx[c(1:202, 102:202, 1:101)], c(101, 2, 2), sides)
both("array", crossed, as.data.frame.table(crossed, responseName = "value"))
both("labelled", cbind(two, data.frame(sex = haven::labelled(rep(1:2, each = 101), c(female = 1L, male = 2L)))),
     cbind(two, sex = rep(c("female", "male"), each = 101)))
old <- data.frame(qx = qx[61:101], row.names = 60:100)
both("row-names", old, old, row.names = TRUE)
counts <- data.frame(age, exposure = 100000L, deaths = round(1e5 * qx))
both("int64", transform(counts, exposure = bit64::as.integer64(exposure)), counts)
dated <- cbind(two, year = rep(as.Date(c("2000-01-01", "2010-01-01")), each = 101))
both("dates", dated, dated)
both("times", transform(dated, year = as.POSIXct(format(year), tz = "UTC")), dated)
lives <- data.frame(time = c(3, 5, 8, 9, 12, 15, 16, 20), status = c(1, 0, 1, 1, 0, 1, 1, 1))
both("surv", data.frame(lifespan = survival::Surv(lives$time, lives$status)), lives)

# As a session in Windows-1251 saves it: the header names the encoding, and the text is unmarked.
city <- "\u041c\u043e\u0441\u043a\u0432\u0430"
unmarked <- cbind(one, population = rawToChar(iconv(city, "UTF-8", "CP1251", toRaw = TRUE)[[1]]))
bytes <- serialize(unmarked, NULL)
packed <- gzfile("cp1251.rds", "wb")
writeBin(c(bytes[1:17], as.raw(6), charToRaw("CP1251"), bytes[-(1:(18 + as.integer(bytes[18])))]), packed)
close(packed)
write.csv(cbind(one, population = city), "cp1251.csv", row.names = FALSE)
saveRDS(unmarked, "unnamed-encoding.rds", version = 2)

saveRDS(data.frame(time = as.difftime(lives$time, units = "weeks")), "difftime.rds")
saveRDS(data.frame(lifespan = survival::Surv(lives$time, lives$status, type = "left")), "surv-left.rds")
s4 <- setClass("Mortality", representation(qx = "numeric"))(qx = qx)
saveRDS(s4, "s4.rds")
save(one, s4, file = "beside-s4.rda")
saveRDS(structure(list(rate = grid), class = "fertility"), "classed-list.rds")
saveRDS(structure(list(one), class = "bundle"), "classed-frames.rds")
saveRDS(structure(list(age = 1:2e7), class = "data.frame", row.names = c(NA, -2e7L)), "long-sequence.rds")
saveRDS(vector("list", 2e6), "many-objects.rds", compress = "bzip2")
saveRDS(data.frame(age = integer(1e6), qx = 0L), "equal-rows.rds", compress = "bzip2")
partly <- cbind(two, data.frame(sex = haven::labelled(rep(1:2, each = 101), c(female = 1L))))
both("partly-labelled", partly, cbind(two, sex = rep(c("female", "unlabelled 2"), each = 101)))
# As foreign's read.dta leaves it with convert.factors = FALSE.
stata <- structure(cbind(two, sex = rep(1:2, each = 101)),
                   val.labels = c("", "", "sx"), label.table = list(sx = c(female = 1L, male = 2L)))
saveRDS(stata, "label-table.rds")
saveRDS(structure(stata, val.labels = c("", "", "", "sx")), "dropped-column.rds")
packed <- gzfile("two-objects.rds", "wb")
saveRDS(one, packed)
saveRDS(one, packed)
close(packed)
packed <- gzfile("two-saves.rda", "wb")
save(one, file = packed)
save(two, file = packed)
close(packed)
haven::write_dta(one[1:3, ], "stata.dta")
haven::write_sav(one[1:3, ], "spss.sav")

system("
  (head -n 60 labelled.csv | xz --check=crc32; head -c 8 /dev/zero; xz </dev/null
   sed -n 61,100p labelled.csv | xz --check=none; sed -n 101,150p labelled.csv | xz --check=sha256
   tail -n +151 labelled.csv | xz --block-size=300) >appended.csv.xz
  (head -n 102 labelled.csv | bzip2; tail -n +103 labelled.csv | bzip2) >appended.csv.bz2
  xz --x86 --lzma2 <labelled.csv >x86.csv.xz
  for check in crc32 crc64 sha256; do xz --check=$check <labelled.csv >$check.csv.xz; done")
