local list = require("SortedArray")(table.create(2e4, 0 / 0))
list:GetIntersection(list)
