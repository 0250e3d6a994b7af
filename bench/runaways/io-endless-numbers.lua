-- Numbers from an input that never ends.
while io.read('n') do end
