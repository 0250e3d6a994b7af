-- dialect: lua54
print(("%5.2f|%-5d|%05d|%x|%e|%g|%a|%q|%i"):format(2.675, 42, -42, -1, 1234.5, 1e-5, 1.5, "a\0", 3.0))
-->  2.67|42   |-0042|ffffffffffffffff|1.234500e+03|1e-05|0x1.8p+0|"a\0"|3
print(("%.0f %.0f %.2f %10.3s"):format(0.5, 1.5, 0.125, "abcdef")) --> 0 2 0.12        abc

-- Past 15 digits, %g shows the error of a short decimal that a float cannot hold exactly.
print(("%.15g %.16g %.17g %.20g"):format(0.1, 0.1, 0.1, 0.1)) --> 0.1 0.1 0.10000000000000001 0.10000000000000000555
print(("%.16g %.17g %.17g %.3g %.2g"):format(9.3, 12.25, 1500, 1500, 12.5)) --> 9.300000000000001 12.25 1500 1.5e+03 12
