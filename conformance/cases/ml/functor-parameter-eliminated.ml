(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, the toplevel *)
module type Any = sig type t end
module Ids (X : sig end) : sig type t = private int end = struct type t = int end
module Trees (X : sig end) = struct type 'a t = [ `Leaf | `Node of 'a * 'a t ] end
module Locked (X : sig end) = struct type t = private [ `More of t ] end
module Uses (X : sig end) = struct
  type id = Ids(X).t
  type tree = int Trees(X).t
  type locked = Locked(X).t
end
module Used = Uses (struct end)
module Later = (functor (X : sig end) -> Locked) (struct end) (struct end)
type 'a label = string
module Wrap (X : Any) = struct
  type same = X.t
  type many = X.t list
  type name = X.t label
  type boxed = Box of X.t
  type inline = Inline of { inner : X.t }
  type kept = Kept of same
  let keep (x : same) = Kept x
  let name : X.t label = "wrapped"
end
module Opaque = Wrap (struct type t = One | Two end)
module Plain = Wrap (struct type t = int * int end)
module Counted = Wrap (struct type t = private int end)
module Coin = struct type t = Heads | Tails end
module Echo (X : Any) = struct let echo (x : X.t) = x end
module Of_coin = Echo (Coin : Any);;
Of_coin.echo Coin.Tails;;
