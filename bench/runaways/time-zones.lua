while true do os.time({ year = 2000, month = 1, day = 1, isdst = true }) os.date("%Z") end
