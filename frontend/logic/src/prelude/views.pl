% The textbook's unification and resolution, on the program's clauses as data.
% `views.rs` supplies these facts:
%
%     '$setting'(Name, Value)
%     '$defines'(Name, Arity)
%     '$clause'(Name, Arity, Number, Head, Body, Variables)
%
% A body is a list of goals. A list of variables has a pair [Name|Variable] for
% each.

% Gives each variable the name that it is printed by: X at depth 0, X_1 at depth
% 1, and so on.
'$rename'([], _).
'$rename'([[Name|Variable]|Variables], Depth) :-
    '$variable'(Name, Depth, Named),
    Variable = Named,
    '$rename'(Variables, Depth).

% ---- Unification ----
%
% A substitution, Subst for short, is a list of bindings, newest first.

% '$step'(+Equations0, +Subst0, -Kind, -Equations, -Subst)
% Deals with the first equation. Kind tells how: same, bind or split, or else
% clash or occurs, which mean that there is no unifier.
'$step'([Left = Right|Equations], Subst, same, Equations, Subst) :-
    Left == Right,
    !.
'$step'([Left = Right|Equations], Subst0, Kind, Equations, Subst) :-
    var(Left),
    !,
    '$eliminate'(Left, Right, Subst0, Kind, Subst).
'$step'([Left = Right|Equations], Subst0, Kind, Equations, Subst) :-
    var(Right),
    !,
    '$eliminate'(Right, Left, Subst0, Kind, Subst).
'$step'([Left = Right|Later], Subst, split, Equations, Subst) :-
    compound(Left),
    compound(Right),
    Left =.. [Name|LeftArguments],
    Right =.. [Name|RightArguments],
    '$equate'(LeftArguments, RightArguments, Later, Equations),
    !.
'$step'(_, Subst, clash, [], Subst).

% Binds Variable to Term, unless it occurs there.
'$eliminate'(Variable, Term, Subst, occurs, Subst) :-
    '$occurs'(Variable, Term),
    !.
'$eliminate'(Variable, Term, Subst, bind, [Name = Term|Subst]) :-
    '$label'(Variable, Name),
    '$bind'(Variable, Term).

% Puts an equation for each pair of arguments before the Later ones. Fails if
% one side has more arguments than the other.
'$equate'([], [], Later, Later).
'$equate'([Left|Lefts], [Right|Rights], Later, [Left = Right|Equations]) :-
    '$equate'(Lefts, Rights, Later, Equations).

% '$mgu'(+Equations, +Subst0, -Subst)
% Extends Subst0 to the most general unifier of the equations, or fails.
'$mgu'([], Subst, Subst) :-
    !.
'$mgu'(Equations, Subst0, Subst) :-
    '$step'(Equations, Subst0, Kind, Remaining, Subst1),
    Kind \== clash,
    Kind \== occurs,
    '$mgu'(Remaining, Subst1, Subst).

% '$explain_unify'(+Goals, +Variables, +Listed)
% Where `explain unify` starts, for a query of one equation.
'$explain_unify'([Equation], Variables, _) :-
    '$rename'(Variables, 0),
    '$put'('?- '),
    '$equation'(Equation),
    '$put'('\n'),
    '$steps'([Equation], [], 1).

% Solves the equations as '$mgu'/3 does, and prints a numbered line for each.
'$steps'([], Subst, _) :-
    !,
    '$put'('mgu: '),
    '$substitution'(Subst),
    '$put'('\n').
'$steps'([Equation|Later], Subst0, Number) :-
    '$put'(Number),
    '$put'('. '),
    '$equation'(Equation),
    '$put'(': '),
    '$step'([Equation|Later], Subst0, Kind, Remaining, Subst),
    '$put'(Kind),
    (   Kind == bind
    ->  '$put'(' '),
        '$substitution'(Subst)
    ;   true
    ),
    '$put'('\n'),
    (   (   Kind == clash
        ;   Kind == occurs
        )
    ->  '$put'('no unifier\n')
    ;   Next is Number + 1,
        '$steps'(Remaining, Subst, Next)
    ).

% An operand of = needs brackets if its priority is above 699.
'$equation'(Left = Right) :-
    '$show'(Left, 699),
    '$put'(' = '),
    '$show'(Right, 699).

'$substitution'(Subst) :-
    '$put'('{'),
    '$bindings'(Subst),
    '$put'('}').

% Prints the oldest binding first.
'$bindings'([]).
'$bindings'([Binding|Older]) :-
    (   Older == []
    ->  true
    ;   '$bindings'(Older),
        '$put'(', ')
    ),
    '$equation'(Binding).

% ---- Resolution ----
%
% Each goal is paired with the barrier of its cuts. The search fails out of
% every node, so what must outlast a failure is kept in registers:
%
%     0  the depth of the last node if it may yet prove a leaf, or else -1
%     1  the number of nodes
%     2  the number of answers

% '$explain_tree'(+Goals, +Variables, +Listed)
% Where `explain proof-tree` and `trace` start. Listed has the variables that an
% answer shows.
'$explain_tree'(Goals, Variables, Listed) :-
    '$rename'(Variables, 0),
    '$set'(0, -1),
    '$set'(2, 0),
    (   '$setting'(dot, yes)
    ->  '$put'('digraph proof {\n  node [shape=box];\n')
    ;   true
    ),
    (   '$barrier'(Root),
        '$pair'(Goals, Root, [], Paired),
        '$node'(root, Paired, 0, 0, [], query(Listed, Root))
    ;   '$close'(0)
    ),
    (   '$setting'(dot, yes)
    ->  '$put'('}\n')
    ;   true
    ).

% Pairs each goal with Barrier, and puts them before Rest. A goal that is a
% variable is paired with local, since a cut in it has no effect outside it.
'$pair'([], _, Rest, Rest).
'$pair'([Goal|Goals], Barrier, Rest, [Goal-Own|Paired]) :-
    (   var(Goal)
    ->  Own = local
    ;   Own = Barrier
    ),
    '$pair'(Goals, Barrier, Rest, Paired).

% The goals without their barriers.
'$plain'([], []).
'$plain'([Goal-_|Paired], [Goal|Goals]) :-
    '$plain'(Paired, Goals).

% '$node'(+Edge, +Paired, +Depth, +Parent, +Ancestors, +Query)
% Draws a node and the tree below it, and then fails. Edge tells how it was
% reached from the node numbered Parent. Ancestors has the patterns of the nodes
% above it; only a tree with a limit on its depth looks for one that repeats.
'$node'(Edge, Paired, Depth, Parent, Ancestors, Query) :-
    '$close'(Depth),
    '$get'(1, Nodes),
    (   '$setting'(steps, Nodes)
    ->  '$out_of_steps'
    ;   true
    ),
    Id is Nodes + 1,
    '$set'(1, Id),
    '$set'(0, Depth),
    '$plain'(Paired, Goals),
    '$line'(Edge, Goals, Depth, Parent, Id),
    (   Goals == []
    ->  '$success'(Query),
        fail
    ;   '$setting'(depth, Limit)
    ->  '$pattern'(Goals, Pattern),
        (   member(Earlier, Ancestors),
            '$same_pattern'(Earlier, Pattern)
        ->  '$leaf'(repeated, orange),
            fail
        ;   Depth >= Limit
        ->  % A node that has no child is a failure, even at the limit.
            '$select'(Paired, _, Goal-_, _),
            \+ \+ '$resolve'(Goal, local, 1, _, [], _),
            '$leaf'('depth limit', gray),
            fail
        ;   '$children'(Paired, Depth, Id, [Pattern|Ancestors], Query)
        )
    ;   '$children'(Paired, Depth, Id, [], Query)
    ).

% Draws a child of the node Id for each way to resolve its selected goal.
'$children'(Paired, Depth, Id, Ancestors, Query) :-
    Below is Depth + 1,
    '$select'(Paired, Before, Goal-Barrier, After),
    '$resolve'(Goal, Barrier, Below, Edge, After, Rest),
    append(Before, Rest, Remaining),
    '$node'(Edge, Remaining, Below, Id, Ancestors, Query).

% '$select'(+Goals, -Before, -Goal, -After)
% Selects the first goal, or the last under `--goal-order right`.
'$select'(Goals, Before, Goal, []) :-
    '$setting'(goals, right),
    !,
    append(Before, [Goal], Goals),
    !.
'$select'([Goal|After], [], Goal, After).

% '$resolve'(+Goal, +Barrier, +Depth, -Edge, +After, -Rest)
% Takes one step from Goal. Rest has the goals that replace it, and then those
% of After. Only a predicate of the program is replaced by the body of a clause;
% any other goal is run whole.
'$resolve'(Goal, Barrier, _, cut, Rest, Rest) :-
    Goal == !,
    !,
    (   Barrier == local
    ->  true
    ;   '$cut'(Barrier)
    ).
'$resolve'(Goal, _, Depth, clause(Number, Subst), After, Rest) :-
    callable(Goal),
    functor(Goal, Name, Arity),
    '$defines'(Name, Arity),
    !,
    '$barrier'(Barrier),
    '$clause'(Name, Arity, Number, Head, Body, Variables),
    '$rename'(Variables, Depth),
    '$mgu'([Head = Goal], [], Subst),
    '$pair'(Body, Barrier, After, Rest).
'$resolve'(Goal, _, _, builtin, Rest, Rest) :-
    nonvar(Goal),
    Goal = (_ = _),
    !,
    '$mgu'([Goal], [], _).
'$resolve'(Goal, Barrier, _, builtin, Rest, Rest) :-
    (   Barrier == local
    ->  Goal
    ;   '$solve'(Goal, Barrier)
    ).

% Prints an answer, and cuts off the search if no more are wanted.
'$success'(query(Listed, Root)) :-
    '$begin_leaf'(success, darkgreen),
    '$put'(': '),
    '$answer'(Listed),
    '$end_leaf',
    '$get'(2, Earlier),
    Answers is Earlier + 1,
    '$set'(2, Answers),
    (   '$setting'(answers, Answers)
    ->  '$cut'(Root)
    ;   true
    ).

% ---- Drawing ----
%
% A tree is drawn as indented lines, or for Graphviz if the setting dot is yes.

% Finishes the last node, now that the next is known to be at Depth. The last
% was a leaf that failed, unless it is marked already or the next is its child.
'$close'(Depth) :-
    '$get'(0, Last),
    (   Last >= Depth
    ->  '$leaf'(failure, red)
    ;   (   Last < 0
        ;   '$setting'(dot, yes)
        )
    ->  true
    ;   '$put'('\n')
    ).

% Marks the last node as a leaf of this Kind.
'$leaf'(Kind, Colour) :-
    '$begin_leaf'(Kind, Colour),
    '$end_leaf'.

'$begin_leaf'(Kind, Colour) :-
    '$setting'(dot, yes),
    !,
    '$get'(1, Id),
    '$put'('  n'),
    '$put'(Id),
    '$put'(' [color='),
    '$put'(Colour),
    '$put'(', xlabel="'),
    '$escape'(1),
    '$put'(Kind).
'$begin_leaf'(Kind, _) :-
    '$put'(' => '),
    '$put'(Kind).

'$end_leaf' :-
    '$set'(0, -1),
    (   '$setting'(dot, yes)
    ->  '$end_label'
    ;   '$put'('\n')
    ).

% What is printed between '$escape'(1) and here is escaped for Graphviz.
'$end_label' :-
    '$escape'(0),
    '$put'('"];\n').

% '$line'(+Edge, +Goals, +Depth, +Parent, +Id)
% Draws one node and the edge that leads to it. For Graphviz, the selected goal
% is marked.
'$line'(Edge, Goals, _, Parent, Id) :-
    '$setting'(dot, yes),
    !,
    '$put'('  n'),
    '$put'(Id),
    '$put'(' [label="'),
    '$escape'(1),
    (   '$select'(Goals, Before, Selected, After)
    ->  (   member(Goal, Before),
            '$show'(Goal, 999),
            '$put'(', '),
            fail
        ;   true
        ),
        '$put'('«'),
        '$show'(Selected, 999),
        '$put'('»'),
        '$later'(After)
    ;   '$put'(true)
    ),
    '$end_label',
    (   Edge == root
    ->  true
    ;   '$put'('  n'),
        '$put'(Parent),
        '$put'(' -> n'),
        '$put'(Id),
        '$put'(' [label="'),
        '$escape'(1),
        '$edge'(Edge),
        '$end_label'
    ).
'$line'(Edge, Goals, Depth, _, _) :-
    (   between(1, Depth, _),
        '$put'('  '),
        fail
    ;   true
    ),
    '$edge'(Edge),
    '$put'(' '),
    (   Goals = [First|After]
    ->  '$show'(First, 999),
        '$later'(After)
    ;   '$put'(true)
    ).

% Prints each goal after a comma. One with a priority above 999 needs brackets.
'$later'([]).
'$later'([Goal|Goals]) :-
    '$put'(', '),
    '$show'(Goal, 999),
    '$later'(Goals).

% Prints the label of an edge.
'$edge'(root) :-
    '$put'('?-').
'$edge'(cut) :-
    '$put'('[cut]').
'$edge'(builtin) :-
    '$put'('[builtin]').
'$edge'(clause(Number, Subst)) :-
    '$put'('['),
    '$put'(Number),
    '$put'('] '),
    '$substitution'(Subst).
