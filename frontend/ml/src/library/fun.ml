(* Functions on functions. *)

exception Finally_raised of exn

external id : 'a -> 'a = "%identity"

let const (value : 'a) (_ : 'b) : 'a = value

let compose (f : 'b -> 'c) (g : 'a -> 'b) (x : 'a) : 'c = f (g x)

let flip (f : 'a -> 'b -> 'c) (y : 'b) (x : 'a) : 'c = f x y

let negate (holds : 'a -> bool) (x : 'a) : bool = not (holds x)

(* Runs [finally] after [work], whether that returns or raises. *)
let protect ~(finally : unit -> unit) (work : unit -> 'a) : 'a =
  let clean_up () =
    try finally () with failure -> raise (Finally_raised failure)
  in
  match work () with
  | result ->
    clean_up ();
    result
  | exception failure ->
    clean_up ();
    Machine.reraise failure
