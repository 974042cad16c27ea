type t

val square : int -> t
val area : t -> int
