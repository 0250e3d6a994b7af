print(`a{}b`) -- error: near
