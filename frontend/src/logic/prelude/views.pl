% The textbook's unification and resolution, on the program's clauses as data. `views.rs` supplies
% '$setting'(Name, Value), '$defines'(Name, Arity), and '$clause'(Name, Arity, Number, Head, Body,
% Variables). A list of variables has a pair [Name|Variable] for each.

'$rename'([], _).
'$rename'([[Name|V]|Vs], Depth) :- '$variable'(Name, Depth, Named), V = Named, '$rename'(Vs, Depth).

% Unification. A substitution is a list of bindings, newest first.

'$step'([L = R|Es], S, same, Es, S) :- L == R, !.
'$step'([L = R|Es], S, Kind, Es, S1) :- var(L), !, '$eliminate'(L, R, S, Kind, S1).
'$step'([L = R|Es], S, Kind, Es, S1) :- var(R), !, '$eliminate'(R, L, S, Kind, S1).
'$step'([L = R|Es], S, split, Es1, S) :-
    compound(L), compound(R), L =.. [F|Ls], R =.. [F|Rs], '$equate'(Ls, Rs, Es, Es1), !.
'$step'(_, S, clash, [], S).
'$eliminate'(V, T, S, occurs, S) :- '$occurs'(V, T), !.
'$eliminate'(V, T, S, bind, [Name = T|S]) :- '$label'(V, Name), '$bind'(V, T).
'$equate'([], [], Es, Es).
'$equate'([L|Ls], [R|Rs], Es, [L = R|Es1]) :- '$equate'(Ls, Rs, Es, Es1).

'$mgu'([], S, S) :- !.
'$mgu'(Es, S0, S) :-
    '$step'(Es, S0, Kind, Es1, S1), Kind \== clash, Kind \== occurs, '$mgu'(Es1, S1, S).

'$explain_unify'([Equation], Variables, _) :-
    '$rename'(Variables, 0), '$put'('?- '), '$equation'(Equation), '$put'('\n'),
    '$steps'([Equation], [], 1).
'$steps'([], S, _) :- !, '$put'('mgu: '), '$substitution'(S), '$put'('\n').
'$steps'([E|Es], S0, N) :-
    '$put'(N), '$put'('. '), '$equation'(E), '$put'(': '),
    '$step'([E|Es], S0, Kind, Es1, S1), '$put'(Kind),
    ( Kind == bind -> '$put'(' '), '$substitution'(S1) ; true ), '$put'('\n'),
    (   ( Kind == clash ; Kind == occurs )
    ->  '$put'('no unifier\n')
    ;   M is N + 1, '$steps'(Es1, S1, M)
    ).

'$equation'(L = R) :- '$show'(L, 699), '$put'(' = '), '$show'(R, 699).
'$substitution'(S) :- '$put'('{'), '$bindings'(S), '$put'('}').
'$bindings'([]).
'$bindings'([B|Older]) :-
    ( Older == [] -> true ; '$bindings'(Older), '$put'(', ') ), '$equation'(B).

% Resolution. Each goal is paired with the barrier of its cuts. The search fails out of every node.
% Register 0 has the depth of the last node if it may yet prove a leaf, 1 the number of nodes, and 2
% the number of answers.

'$explain_tree'(Goals, Variables, Listed) :-
    '$rename'(Variables, 0), '$set'(0, -1), '$set'(2, 0),
    ( '$setting'(dot, yes) -> '$put'('digraph proof {\n  node [shape=box];\n') ; true ),
    (   '$barrier'(Root), '$pair'(Goals, Root, [], Paired),
        '$node'(root, Paired, 0, 0, [], query(Listed, Root))
    ;   '$close'(0)
    ),
    ( '$setting'(dot, yes) -> '$put'('}\n') ; true ).

'$pair'([], _, Rest, Rest).
'$pair'([G|Gs], Barrier, Rest, [G-Own|Paired]) :-
    ( var(G) -> Own = local ; Own = Barrier ), '$pair'(Gs, Barrier, Rest, Paired).
'$plain'([], []).
'$plain'([G-_|Paired], [G|Gs]) :- '$plain'(Paired, Gs).

'$node'(Edge, Paired, Depth, Parent, Ancestors, Query) :-
    '$close'(Depth), '$get'(1, Nodes), ( '$setting'(steps, Nodes) -> '$out_of_steps' ; true ),
    Id is Nodes + 1, '$set'(1, Id), '$set'(0, Depth),
    '$plain'(Paired, Goals), '$line'(Edge, Goals, Depth, Parent, Id),
    (   Goals == [] -> '$success'(Query), fail
    ;   '$setting'(depth, Limit)
    ->  '$pattern'(Goals, Pattern),
        (   member(Earlier, Ancestors), '$same_pattern'(Earlier, Pattern)
        ->  '$leaf'(repeated, orange), fail
        ;   Depth >= Limit
        ->  '$select'(Paired, _, G-_, _), \+ \+ '$resolve'(G, local, 1, _, [], _),
            '$leaf'('depth limit', gray), fail
        ;   '$children'(Paired, Depth, Id, [Pattern|Ancestors], Query)
        )
    ;   '$children'(Paired, Depth, Id, [], Query)
    ).

'$children'(Paired, Depth, Id, Ancestors, Query) :-
    Below is Depth + 1, '$select'(Paired, Before, G-Barrier, After),
    '$resolve'(G, Barrier, Below, Edge, After, Rest), append(Before, Rest, Remaining),
    '$node'(Edge, Remaining, Below, Id, Ancestors, Query).

'$select'(Goals, Before, G, []) :- '$setting'(goals, right), !, append(Before, [G], Goals), !.
'$select'([G|After], [], G, After).

'$resolve'(G, Barrier, _, cut, Rest, Rest) :-
    G == !, !, ( Barrier == local -> true ; '$cut'(Barrier) ).
'$resolve'(G, _, Depth, clause(Number, S), After, Rest) :-
    callable(G), functor(G, Name, Arity), '$defines'(Name, Arity), !,
    '$barrier'(Barrier), '$clause'(Name, Arity, Number, Head, Body, Variables),
    '$rename'(Variables, Depth), '$mgu'([Head = G], [], S), '$pair'(Body, Barrier, After, Rest).
'$resolve'(G, _, _, builtin, Rest, Rest) :- nonvar(G), G = (_ = _), !, '$mgu'([G], [], _).
'$resolve'(G, Barrier, _, builtin, Rest, Rest) :- ( Barrier == local -> G ; '$solve'(G, Barrier) ).

'$success'(query(Listed, Root)) :-
    '$begin_leaf'(success, darkgreen), '$put'(': '), '$answer'(Listed), '$end_leaf',
    '$get'(2, Earlier), Answers is Earlier + 1, '$set'(2, Answers),
    ( '$setting'(answers, Answers) -> '$cut'(Root) ; true ).

% Drawing. The last node was a leaf unless the next is its child.

'$close'(Depth) :-
    '$get'(0, Last),
    (   Last >= Depth
    ->  '$leaf'(failure, red)
    ;   ( Last < 0 ; '$setting'(dot, yes) )
    ->  true
    ;   '$put'('\n')
    ).
'$leaf'(Kind, Colour) :- '$begin_leaf'(Kind, Colour), '$end_leaf'.
'$begin_leaf'(Kind, Colour) :- '$setting'(dot, yes), !,
    '$get'(1, Id), '$put'('  n'), '$put'(Id), '$put'(' [color='), '$put'(Colour),
    '$put'(', xlabel="'),
    '$escape'(1), '$put'(Kind).
'$begin_leaf'(Kind, _) :- '$put'(' => '), '$put'(Kind).
'$end_leaf' :- '$set'(0, -1), ( '$setting'(dot, yes) -> '$end_label' ; '$put'('\n') ).
'$end_label' :- '$escape'(0), '$put'('"];\n').

'$line'(Edge, Goals, _, Parent, Id) :- '$setting'(dot, yes), !,
    '$put'('  n'), '$put'(Id), '$put'(' [label="'), '$escape'(1),
    (   '$select'(Goals, Before, G, After)
    ->  ( member(B, Before), '$show'(B, 999), '$put'(', '), fail ; true ),
        '$put'('«'), '$show'(G, 999), '$put'('»'), '$later'(After)
    ;   '$put'(true)
    ),
    '$end_label',
    (   Edge == root -> true
    ;   '$put'('  n'), '$put'(Parent), '$put'(' -> n'), '$put'(Id), '$put'(' [label="'),
        '$escape'(1), '$edge'(Edge), '$end_label'
    ).
'$line'(Edge, Goals, Depth, _, _) :-
    ( between(1, Depth, _), '$put'('  '), fail ; true ), '$edge'(Edge), '$put'(' '),
    ( Goals = [G|After] -> '$show'(G, 999), '$later'(After) ; '$put'(true) ).
'$later'([]).
'$later'([G|Gs]) :- '$put'(', '), '$show'(G, 999), '$later'(Gs).
'$edge'(root) :- '$put'('?-').
'$edge'(cut) :- '$put'('[cut]').
'$edge'(builtin) :- '$put'('[builtin]').
'$edge'(clause(Number, S)) :- '$put'('['), '$put'(Number), '$put'('] '), '$substitution'(S).
