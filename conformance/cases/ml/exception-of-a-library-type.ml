(* oracle: OCaml 4.13.1 *)
exception Left_over of int Stack.t
exception Waiting of { jobs : string Queue.t }

let describe run =
  try run () with
  | Stack.Empty -> "no items"
  | Queue.Empty -> "no jobs"
  | Left_over items -> string_of_int (Stack.length items) ^ " items"
  | Waiting { jobs } -> Queue.peek jobs

let () =
  List.iter
    (fun run -> print_endline (describe run))
    [ (fun () -> raise (Left_over (Stack.of_seq (List.to_seq [ 1; 2 ]))));
      (fun () -> raise (Waiting { jobs = Queue.of_seq (Seq.return "print") }));
      (fun () -> Stack.pop (Stack.create ()));
      (fun () -> Queue.pop (Queue.create ())) ]
