(* oracle: OCaml 4.13.1 *)
type empty = { items : 'a. 'a list }
type pair = { left : int; right : int }
type three = A | B of int * int | C

let describe = function
  | { items = (1, 2) :: _ } -> "pair"
  | { items = (1, 2, 3) :: _ } -> "triple"
  | { items = None :: _ } -> "option"
  | { items = { left = 0; _ } :: _ } -> "record"
  | { items = (lazy 1) :: _ } -> "lazy"
  | { items = [] } -> "nothing"
  | _ -> "other"

let constructors = function
  | { items = Some 1 :: _ } -> "option"
  | { items = (B (1, _) | C) :: _ } -> "three"
  | { items = (n :: _) :: _ } -> n
  | { items = ('a' .. 'z') :: _ } -> "letter"
  | { items = `Tag n :: _ } -> n
  | _ -> "other"

let () = print_endline (describe { items = [] } ^ " " ^ constructors { items = [] })
