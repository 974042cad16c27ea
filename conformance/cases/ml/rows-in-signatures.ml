(* oracle: OCaml 4.13.1, ocaml FILE *)
module Open : sig
  val number : [< `One | `Two ] -> int
  val first : unit -> [> `One ]
end = struct
  let number = function `One -> 1 | `Two -> 2
  let first () = `One
end

module Nested : sig
  type t = [ `Around of 'a | `Core ] as 'a
  val depth : t -> int
end = struct
  type t = [ `Around of 'a | `Core ] as 'a
  let rec depth = function `Core -> 0 | `Around inner -> 1 + depth inner
end

let () = Printf.printf "%d %d\n" (Open.number (Open.first ())) (Nested.depth (`Around (`Around `Core)))
