print(os.time({ year = 2000, month = 1, day = 1 }), os.time({ year = 1970, month = 1, day = 2, hour = 0 }))
--> 946728000	86400
print(os.time({ year = 1969, month = 12, day = 1 }), os.time({ year = 2000, month = 13, day = 1, hour = 0 }))
--> nil	978307200
print(os.date("!%Y-%m-%d %H:%M:%S", 86399.9), os.date("!*t", 0).wday, os.difftime(5, 2), type(os.clock()))
--> 1970-01-01 23:59:59	5	3	number
print(pcall(os.time, { year = 2000, month = 1 })) --> false	field 'day' missing in date table
print((pcall(os.date, "%Q")), os.date("%c", -1)) --> false	nil
