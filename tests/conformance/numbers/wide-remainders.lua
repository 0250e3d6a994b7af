-- dialect: lua54
print(math.maxinteger % 1000000007, math.mininteger % 1000000007, math.maxinteger % -97) --> 291172003	708828003	-19
print(math.fmod(math.mininteger + 1, 1 << 60), math.fmod(math.maxinteger, -(1 << 55))) --> -1152921504606846975	36028797018963967
