-- dialect: lua54
print(os.setlocale(), os.setlocale("C", "numeric"), os.setlocale("no such locale")) --> C	C	nil
print(pcall(os.setlocale, "C", "other")) --> false	bad argument #2 to 'os.setlocale' (invalid option 'other')
