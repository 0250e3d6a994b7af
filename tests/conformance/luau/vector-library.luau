local v, x, y = vector.create(-1.5, 0, 2.5), vector.create(1, 0, 0), vector.create(0, 1, 0)
print(vector.magnitude(vector.create(2, 3, 6)), vector.normalize(y * 5), vector.dot(v, x), vector.cross(x, y))
--> 7	0, 1, 0	-1.5	0, 0, 1
print(vector.floor(v), vector.ceil(v), vector.abs(v), vector.sign(v))
--> -2, 0, 2	-1, 0, 3	1.5, 0, 2.5	-1, 0, 1
print(vector.min(v, x, y), vector.max(v, x, y), vector.clamp(v, -vector.one, vector.one))
--> -1.5, 0, 0	1, 1, 2.5	-1, 0, 1
print(vector.lerp(x, y, 0.25), math.deg(vector.angle(x, y)), math.deg(vector.angle(y, x, vector.cross(x, y))))
--> 0.75, 0.25, 0	90	-90
print(pcall(vector.clamp, v, vector.one, vector.zero))
--> false	invalid argument #3 to 'clamp' (max.x must be greater than or equal to min.x)
print(pcall(vector.dot, v, 1)) --> false	invalid argument #2 to 'dot' (vector expected, got number)
print(pcall(vector.create, 1, 2, nil))
--> false	invalid argument #3 to 'create' (number expected, got nil)
