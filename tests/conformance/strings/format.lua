-- dialect: lua54
print(("%5.2f|%-5d|%05d|%x|%e|%g|%a|%q|%i"):format(2.675, 42, -42, -1, 1234.5, 1e-5, 1.5, "a\0", 3.0))
-->  2.67|42   |-0042|ffffffffffffffff|1.234500e+03|1e-05|0x1.8p+0|"a\0"|3
print(("%.0f %.0f %.2f %10.3s"):format(0.5, 1.5, 0.125, "abcdef")) --> 0 2 0.12        abc
