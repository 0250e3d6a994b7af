print(`a{1}b) -- error: unfinished string
