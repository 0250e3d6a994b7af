-- dialect: lua54
::twice::
print("never")
::twice:: print("never") -- error: label 'twice' already defined on line 2
