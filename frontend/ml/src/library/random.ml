(* Numbers that seem random, and that repeat under the same seed. They are not
   the ones that OCaml draws, and are not fit for secrets. *)

module State = struct
  (* Each draw moves the counter on and scrambles it, as SplitMix64 does. *)
  type t = { mutable counter : int } [@@abstract]

  open struct
    (* Gives 62 bits. *)
    external scramble : int -> int = "%scramble"

    let draw (state : t) : int =
      state.counter <- state.counter + 0x1E37_79B9_7F4A_7C15;
      scramble state.counter

    (* Draws again in the last, incomplete run of [bound] numbers, which would
       favour the low ones. *)
    let rec below (state : t) (bound : int) : int =
      let drawn = draw state in
      let number = drawn mod bound in
      if drawn - number > max_int - bound + 1 then below state bound else number
  end

  let make (seed : int array) : t =
    let absorb counter part = scramble (counter + 1) + part in
    { counter = scramble (Array.fold_left absorb 0 seed) }

  let make_self_init (() : unit) : t = { counter = Machine.entropy () }

  let copy (state : t) : t = { counter = state.counter }

  let split (state : t) : t = { counter = draw state }

  (* ---- So many bits ---- *)

  let bool (state : t) : bool = draw state land 1 = 1

  let bits (state : t) : int = draw state land 0x3FFF_FFFF

  let bits32 (state : t) : Int32.t = Int32.of_int (draw state)

  let bits64 (state : t) : Int64.t =
    let high = Int32.to_int (bits32 state) in
    Int64 (high, draw state land 0xFFFF_FFFF)

  (* ---- From 0 to just below a bound ---- *)

  let int (state : t) (bound : int) : int =
    if bound <= 0 || bound > 0x3FFF_FFFF then invalid_arg "Random.int"
    else below state bound

  let full_int (state : t) (bound : int) : int =
    if bound <= 0 then invalid_arg "Random.full_int" else below state bound

  let int32 (state : t) (bound : Int32.t) : Int32.t =
    if Int32.to_int bound <= 0 then invalid_arg "Random.int32"
    else Int32.of_int (below state (Int32.to_int bound))

  open struct
    (* From 0 to [most], which has no sign. Bits that it lacks are dropped, so
       at least half of the draws are taken. *)
    let up_to (state : t) (most : int64) : int64 =
      let rec covering mask =
        if Int64.unsigned_compare mask most >= 0 then mask
        else covering (Int64.succ (Int64.add mask mask))
      in
      let mask = covering Int64.zero in
      let rec attempt () =
        let drawn = Int64.logand (bits64 state) mask in
        if Int64.unsigned_compare drawn most <= 0 then drawn else attempt ()
      in
      attempt ()

    let between (name : string) (state : t) (min : int64) (max : int64) :
      int64 =
      if Int64.compare min max > 0 then invalid_arg name
      else Int64.add min (up_to state (Int64.sub max min))
  end

  let int64 (state : t) (bound : Int64.t) : Int64.t =
    if Int64.compare bound Int64.zero <= 0 then invalid_arg "Random.int64"
    else up_to state (Int64.pred bound)

  let float (state : t) (bound : float) : float =
    float_of_int (draw state lsr 9) *. 0x1p-53 *. bound

  (* ---- From [min] to [max], both included ---- *)

  let int_in_range (state : t) ~(min : int) ~(max : int) : int =
    between "Random.int_in_range" state (Int64.of_int min) (Int64.of_int max)
    |> Int64.to_int

  let int32_in_range (state : t) ~(min : int32) ~(max : int32) : int32 =
    between "Random.int32_in_range" state (Int64.of_int32 min)
      (Int64.of_int32 max)
    |> Int64.to_int32

  let int64_in_range (state : t) ~(min : int64) ~(max : int64) : int64 =
    between "Random.int64_in_range" state min max
end

(* ---- The same, with one state for the whole program ---- *)

open struct
  let current : State.t = { State.counter = 0 }
end

let get_state (() : unit) : State.t = State.copy current

let set_state (state : State.t) : unit =
  current.State.counter <- state.State.counter

let full_init (seed : int array) : unit = set_state (State.make seed)

let init (seed : int) : unit = full_init [| seed |]

let self_init (() : unit) : unit = set_state (State.make_self_init ())

let split (() : unit) : State.t = State.split current

let bool (() : unit) : bool = State.bool current

let bits (() : unit) : int = State.bits current

let bits32 (() : unit) : Int32.t = State.bits32 current

let bits64 (() : unit) : Int64.t = State.bits64 current

let int (bound : int) : int = State.int current bound

let full_int (bound : int) : int = State.full_int current bound

let int32 (bound : Int32.t) : Int32.t = State.int32 current bound

let int64 (bound : Int64.t) : Int64.t = State.int64 current bound

let float (bound : float) : float = State.float current bound

let int_in_range ~(min : int) ~(max : int) : int =
  State.int_in_range current ~min ~max

let int32_in_range ~(min : int32) ~(max : int32) : int32 =
  State.int32_in_range current ~min ~max

let int64_in_range ~(min : int64) ~(max : int64) : int64 =
  State.int64_in_range current ~min ~max
