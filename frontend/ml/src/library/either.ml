(* Values of one of two types, of which neither stands for a failure. *)

type ('a, 'b) t =
  | Left of 'a
  | Right of 'b

let left (value : 'a) : ('a, 'b) t = Left value

let right (value : 'b) : ('a, 'b) t = Right value

let is_left : ('a, 'b) t -> bool = function
  | Left _ -> true
  | Right _ -> false

let is_right (either : ('a, 'b) t) : bool = not (is_left either)

let find_left : ('a, 'b) t -> 'a option = function
  | Left value -> Some value
  | Right _ -> None

let find_right : ('a, 'b) t -> 'b option = function
  | Left _ -> None
  | Right value -> Some value

(* ---- A function for each side ---- *)

let map ~(left : 'a -> 'c) ~(right : 'b -> 'd) : ('a, 'b) t -> ('c, 'd) t =
  function
  | Left value -> Left (left value)
  | Right value -> Right (right value)

let map_left (f : 'a -> 'c) (either : ('a, 'b) t) : ('c, 'b) t =
  map ~left:f ~right:Fun.id either

let map_right (f : 'b -> 'c) (either : ('a, 'b) t) : ('a, 'c) t =
  map ~left:Fun.id ~right:f either

let fold ~(left : 'a -> 'c) ~(right : 'b -> 'c) : ('a, 'b) t -> 'c = function
  | Left value -> left value
  | Right value -> right value

let iter ~(left : 'a -> unit) ~(right : 'b -> unit) (either : ('a, 'b) t) :
  unit =
  fold ~left ~right either

let for_all ~(left : 'a -> bool) ~(right : 'b -> bool) (either : ('a, 'b) t) :
  bool =
  fold ~left ~right either

let equal ~(left : 'a -> 'a -> bool) ~(right : 'b -> 'b -> bool)
    (a : ('a, 'b) t) (b : ('a, 'b) t) : bool =
  match a, b with
  | Left a, Left b -> left a b
  | Right a, Right b -> right a b
  | _ -> false

let compare ~(left : 'a -> 'a -> int) ~(right : 'b -> 'b -> int)
    (a : ('a, 'b) t) (b : ('a, 'b) t) : int =
  match a, b with
  | Left a, Left b -> left a b
  | Left _, Right _ -> -1
  | Right _, Left _ -> 1
  | Right a, Right b -> right a b
