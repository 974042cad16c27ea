(* cmd: check {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, ocamlc -i *)
type poly = { id : 'a. 'a -> 'a }
let p = { id = fun x -> x }
let u = (p.id 1, p.id true)
type 'a nest = Z | S of ('a * 'a) nest
let rec depth : 'a. 'a nest -> int = function Z -> 0 | S n -> 1 + depth n
let rec depth2 : type a. a nest -> int = function Z -> 0 | S n -> 1 + depth2 n
let first (type a) (l : a list) = let exception Found of a in try List.iter (fun x -> raise (Found x)) l; None with Found x -> Some x
let lm x = let module M = struct type t = int let y : t = x end in M.y
let ( let* ) o f = match o with None -> None | Some x -> f x
let ( and* ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None
let r = let* a = Some 1 and* b = Some 2 in Some (a + b)
let fmt = Printf.sprintf "%d %a"
