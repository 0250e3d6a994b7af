type Point = { x: number y: number } -- error: '}' expected near 'y'
