(* exit: 1 *)
(* stderr: Stuck needs the type t, which has no name outside this argument *)
(* oracle: OCaml 4.13.1, which rejects it *)
module Search (X : Set.OrderedType) = struct exception Stuck of Set.Make(X).t end
module Numbers = Search (struct type t = int let compare = compare end)
