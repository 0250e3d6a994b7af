-- dialect: lua54
::twice::
do ::twice:: end -- error: label 'twice' already defined on line 2
