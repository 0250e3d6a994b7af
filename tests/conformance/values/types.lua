-- dialect: lua54
print(type(nil), type(true), type(1), type(1.5), type("s"), type({}))
--> nil	boolean	number	number	string	table
print(type(print), type(function() end), type(io.stdout), type(coroutine.create(print)))
--> function	function	userdata	thread
print(math.type(1), math.type(1.0), math.type("1")) --> integer	float	nil
print(pcall(type)) --> false	bad argument #1 to 'type' (value expected)
