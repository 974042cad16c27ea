(* cmd: check {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, ocamlc -i *)
module type ORD = sig type t val compare : t -> t -> int end
module type SET = sig type elt type t val empty : t val add : elt -> t -> t exception Gone of elt end
module Make (O : ORD) : SET with type elt = O.t = struct
  type elt = O.t type t = elt list exception Gone of elt let empty = []
  let rec add x = function [] -> [x] | y :: r as l -> if O.compare x y < 0 then x :: l else y :: add x r end
module I = struct type t = int let compare = compare end
module A = Make (I)
module B = Make (I)
let s = A.add 1 B.empty
module C = Make (struct type t = string let compare = compare end)
module Two (X : ORD) (Y : ORD) = struct
  type t = L of X.t | R of Y.t
  module S = Make (X)
  let f (x : X.t) = S.add x S.empty
  module Z = Y
end
module T = Two (I) (I)
module L = List
module N = T
include A
module type BIG = sig include SET with type elt := int module M : ORD val z : M.t -> t module type I = sig val x : t end end
module type F = functor (X : ORD) -> SET with type elt = X.t
module G : F = Make
module H = G (I)
let h = H.add 3 H.empty
module type TY = module type of I
module Pv : sig type t = private int type r = private { a : int } type v = private V of { mutable q : int } val mk : int -> t end = struct type t = int type r = { a : int } type v = V of { mutable q : int } let mk x = x end
let n = (Pv.mk 3 :> int)
type 'a option = No | Yes of 'a
let o = Some 1
module Nr = struct type nonrec t = t list end
exception E = Not_found
module U () = struct type t = A let x = ref [] let () = x := [A] end
module V = U ()
type (+'a, 'b) ab
module type W = sig module M : ORD val x : M.t end
module type W2 = W with module M = I
module type W3 = W with type M.t = int
open T
let k = L 1
