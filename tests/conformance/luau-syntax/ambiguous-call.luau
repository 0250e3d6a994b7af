local f = print
("a"):len() -- error: mbiguous syntax
