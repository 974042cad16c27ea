(* Values that may be missing. *)

let none : 'a option = None

let some (value : 'a) : 'a option = Some value

let value (option : 'a option) ~(default : 'a) : 'a =
  match option with
  | None -> default
  | Some value -> value

let get : 'a option -> 'a = function
  | None -> invalid_arg "option is None"
  | Some value -> value

let bind (option : 'a option) (f : 'a -> 'b option) : 'b option =
  match option with
  | None -> None
  | Some value -> f value

let join (nested : 'a option option) : 'a option = value nested ~default:None

let map (f : 'a -> 'b) : 'a option -> 'b option = function
  | None -> None
  | Some value -> Some (f value)

let fold ~(none : 'a) ~(some : 'b -> 'a) : 'b option -> 'a = function
  | None -> none
  | Some value -> some value

let iter (f : 'a -> unit) : 'a option -> unit = function
  | None -> ()
  | Some value -> f value

(* ---- Tests and comparison ---- *)

let is_none : 'a option -> bool = function
  | None -> true
  | Some _ -> false

let is_some (option : 'a option) : bool = not (is_none option)

let equal (same : 'a -> 'a -> bool) (a : 'a option) (b : 'a option) : bool =
  match a, b with
  | None, None -> true
  | Some a, Some b -> same a b
  | _ -> false

let compare (order : 'a -> 'a -> int) (a : 'a option) (b : 'a option) : int =
  match a, b with
  | None, None -> 0
  | None, Some _ -> -1
  | Some _, None -> 1
  | Some a, Some b -> order a b

(* ---- Conversions ---- *)

let to_result ~(none : 'e) : 'a option -> ('a, 'e) result = function
  | None -> Error none
  | Some value -> Ok value

let to_list : 'a option -> 'a list = function
  | None -> []
  | Some value -> [value]

let to_seq : 'a option -> 'a Seq.t = function
  | None -> Seq.empty
  | Some value -> Seq.return value

(* This comes last, so that the definitions above use the type's usual name. *)
type 'a t = 'a option =
  | None
  | Some of 'a
