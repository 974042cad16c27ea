(* The outcomes of what may fail. *)

let ok (value : 'a) : ('a, 'e) result = Ok value

let error (reason : 'e) : ('a, 'e) result = Error reason

let value (outcome : ('a, 'e) result) ~(default : 'a) : 'a =
  match outcome with
  | Ok value -> value
  | Error _ -> default

let get_ok : ('a, 'e) result -> 'a = function
  | Ok value -> value
  | Error _ -> invalid_arg "result is Error _"

let get_error : ('a, 'e) result -> 'e = function
  | Ok _ -> invalid_arg "result is Ok _"
  | Error reason -> reason

(* ---- Going on from an outcome ---- *)

let bind (outcome : ('a, 'e) result) (f : 'a -> ('b, 'e) result) :
  ('b, 'e) result =
  match outcome with
  | Ok value -> f value
  | Error reason -> Error reason

let join (nested : (('a, 'e) result, 'e) result) : ('a, 'e) result =
  bind nested Fun.id

let map (f : 'a -> 'b) : ('a, 'e) result -> ('b, 'e) result = function
  | Ok value -> Ok (f value)
  | Error reason -> Error reason

let map_error (f : 'e -> 'f) : ('a, 'e) result -> ('a, 'f) result = function
  | Ok value -> Ok value
  | Error reason -> Error (f reason)

let fold ~(ok : 'a -> 'c) ~(error : 'e -> 'c) : ('a, 'e) result -> 'c = function
  | Ok value -> ok value
  | Error reason -> error reason

let iter (f : 'a -> unit) (outcome : ('a, 'e) result) : unit =
  fold ~ok:f ~error:ignore outcome

let iter_error (f : 'e -> unit) (outcome : ('a, 'e) result) : unit =
  fold ~ok:ignore ~error:f outcome

(* ---- Tests and comparison ---- *)

let is_ok : ('a, 'e) result -> bool = function
  | Ok _ -> true
  | Error _ -> false

let is_error (outcome : ('a, 'e) result) : bool = not (is_ok outcome)

let equal ~(ok : 'a -> 'a -> bool) ~(error : 'e -> 'e -> bool)
    (a : ('a, 'e) result) (b : ('a, 'e) result) : bool =
  match a, b with
  | Ok a, Ok b -> ok a b
  | Error a, Error b -> error a b
  | _ -> false

let compare ~(ok : 'a -> 'a -> int) ~(error : 'e -> 'e -> int)
    (a : ('a, 'e) result) (b : ('a, 'e) result) : int =
  match a, b with
  | Ok a, Ok b -> ok a b
  | Ok _, Error _ -> -1
  | Error _, Ok _ -> 1
  | Error a, Error b -> error a b

(* ---- Conversions ---- *)

let to_option : ('a, 'e) result -> 'a option = function
  | Ok value -> Some value
  | Error _ -> None

let to_list (outcome : ('a, 'e) result) : 'a list =
  Option.to_list (to_option outcome)

let to_seq (outcome : ('a, 'e) result) : 'a Seq.t =
  Option.to_seq (to_option outcome)

(* This comes last, so that the definitions above use the type's usual name. *)
type ('a, 'e) t = ('a, 'e) result =
  | Ok of 'a
  | Error of 'e
