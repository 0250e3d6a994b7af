-- dialect: lua54
local moment = 1735603200 + 13 * 3600 + 5
print(os.date("!%a %A %b %B %c", moment)) --> Tue Tuesday Dec December Tue Dec 31 13:00:05 2024
print(os.date("!%C %d %D %e %F %g %G %h %H %I %j %m %M %p %r %R %S %T", moment))
--> 20 31 12/31/24 31 2024-12-31 25 2025 Dec 13 01 366 12 00 PM 01:00:05 PM 13:00 05 13:00:05
print(os.date("!%u %U %V %w %W %x %X %y %Y %z %% %Ey", moment))
--> 2 52 01 2 53 12/31/24 13:00:05 24 2024 +0000 % 24
print(pcall(os.date, "%Q!")) --> false	bad argument #1 to 'os.date' (invalid conversion specifier '%Q!')
local date = { year = 2024, month = 14, day = 0, hour = 12 }
os.time(date)
print(date.year, date.month, date.day, date.wday, date.yday) --> 2025	1	31	6	31
