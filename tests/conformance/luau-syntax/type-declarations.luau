type Choice = | "a" | 'b' | true | nil
type Both = & { x: number } & { y: number }
export type Box<T = string, Rest... = ...any> = { read value: T; write next: Box<T, Rest...>?, [string]: any }
type List<T> = { T }
type Keyed = { ["two words"]: number, read: boolean, write: (number) }
type Callback = <T>(name: string, T, ...number) -> (boolean, ...string)
type Curried = (number) -> (string) -> ()
type Optional = (() -> ())? | Module.Type<number, (string, number), ...any>
type Empty = Box<> | Box<number, ()>
type Inferred = typeof(error("never run"))
type function Same(t) error("never run") return t end
export type function Other() end
print(Choice, Same) --> nil	nil
