% The textbook's unification and resolution, on the program's clauses as data.
% `views.rs` makes the queries, and gives each clause of the database its origin.
%
% A body is a list of goals. A list of variables has a pair [Name|Variable] for
% each.

:- module(views, [
    '$report_success'/0
]).

% What the condition of `:- if` prints if it holds.
'$report_success' :-
    '$put_term'(yes).

setting(Name, Value) :-
    '$view_settings'(Settings),
    memberchk(Name-Value, Settings).

% Gives each variable the name that it is printed by: X at depth 0, X_1 at depth
% 1, and so on.
rename([], _).
rename([[Name|Variable]|Variables], Depth) :-
    '$named_variable'(Name, Depth, Named),
    Variable = Named,
    rename(Variables, Depth).

% ---- Unification ----
%
% A substitution, Subst for short, is a list of bindings, newest first.

% step(+Equations0, +Subst0, -Kind, -Equations, -Subst)
% Deals with the first equation. Kind tells how: same, bind or split, or else
% clash or occurs, which mean that there is no unifier.
step([Left = Right|Equations], Subst, same, Equations, Subst) :-
    Left == Right,
    !.
step([Left = Right|Equations], Subst0, Kind, Equations, Subst) :-
    var(Left),
    !,
    eliminate(Left, Right, Subst0, Kind, Subst).
step([Left = Right|Equations], Subst0, Kind, Equations, Subst) :-
    var(Right),
    !,
    eliminate(Right, Left, Subst0, Kind, Subst).
step([Left = Right|Later], Subst, split, Equations, Subst) :-
    compound(Left),
    compound(Right),
    Left =.. [Name|LeftArguments],
    Right =.. [Name|RightArguments],
    equate(LeftArguments, RightArguments, Later, Equations),
    !.
step(_, Subst, clash, [], Subst).

% Binds Variable to Term, unless it occurs there.
eliminate(Variable, Term, Subst, occurs, Subst) :-
    '$occurs'(Variable, Term),
    !.
eliminate(Variable, Term, Subst, bind, [Name = Term|Subst]) :-
    '$variable_name'(Variable, Name),
    '$assign'(Variable, Term).

% Puts an equation for each pair of arguments before the Later ones. Fails if
% one side has more arguments than the other.
equate([], [], Later, Later).
equate([Left|Lefts], [Right|Rights], Later, [Left = Right|Equations]) :-
    equate(Lefts, Rights, Later, Equations).

% mgu(+Equations, +Subst0, -Subst)
% Extends Subst0 to the most general unifier of the equations, or fails.
mgu([], Subst, Subst) :-
    !.
mgu(Equations, Subst0, Subst) :-
    step(Equations, Subst0, Kind, Remaining, Subst1),
    Kind \== clash,
    Kind \== occurs,
    mgu(Remaining, Subst1, Subst).

% explain_unify(+Settings, +Goals, +Variables, +Listed)
% Where `explain unify` starts, for a query of one equation.
explain_unify(_, [Equation], Variables, _) :-
    rename(Variables, 0),
    '$put_term'('?- '),
    equation(Equation),
    '$put_term'('\n'),
    steps([Equation], [], 1).

% Solves the equations as mgu/3 does, and prints a numbered line for each.
steps([], Subst, _) :-
    !,
    '$put_term'('mgu: '),
    substitution(Subst),
    '$put_term'('\n').
steps([Equation|Later], Subst0, Number) :-
    '$put_term'(Number),
    '$put_term'('. '),
    equation(Equation),
    '$put_term'(': '),
    step([Equation|Later], Subst0, Kind, Remaining, Subst),
    '$put_term'(Kind),
    (   Kind == bind
    ->  '$put_term'(' '),
        substitution(Subst)
    ;   true
    ),
    '$put_term'('\n'),
    (   (   Kind == clash
        ;   Kind == occurs
        )
    ->  '$put_term'('no unifier\n')
    ;   Next is Number + 1,
        steps(Remaining, Subst, Next)
    ).

% An operand of = needs brackets if its priority is above 699.
equation(Left = Right) :-
    '$show_term'(Left, 699),
    '$put_term'(' = '),
    '$show_term'(Right, 699).

substitution(Subst) :-
    '$put_term'('{'),
    bindings(Subst),
    '$put_term'('}').

% Prints the oldest binding first.
bindings([]).
bindings([Binding|Older]) :-
    (   Older == []
    ->  true
    ;   bindings(Older),
        '$put_term'(', ')
    ),
    equation(Binding).

% ---- Resolution ----
%
% Each goal is paired with the barrier of its cuts. The search fails out of
% every node, so what must outlast a failure is kept in registers:
%
%     0  the depth of the last node if it may yet prove a leaf, or else -1
%     1  the number of nodes
%     2  the number of answers

% explain_tree(+Settings, +Goals, +Variables, +Listed)
% Where `explain proof-tree` and `trace` start. Listed has the variables that an
% answer shows.
explain_tree(Settings, Goals, Variables, Listed) :-
    '$inspect',
    '$any_goal',
    '$set_view_settings'(Settings),
    rename(Variables, 0),
    '$set_register'(0, -1),
    '$set_register'(2, 0),
    (   setting(dot, yes)
    ->  '$put_term'('digraph proof {\n  node [shape=box];\n')
    ;   true
    ),
    (   '$current_choice'(Root),
        pair(Goals, Root, [], Paired),
        node(root, Paired, 0, 0, [], query(Listed, Root))
    ;   close_node(0)
    ),
    (   setting(dot, yes)
    ->  '$put_term'('}\n')
    ;   true
    ).

% Pairs each goal with Barrier, and puts them before Rest. A goal that is a
% variable is paired with local, since a cut in it has no effect outside it.
pair([], _, Rest, Rest).
pair([Goal|Goals], Barrier, Rest, [Goal-Own|Paired]) :-
    (   var(Goal)
    ->  Own = local
    ;   Own = Barrier
    ),
    pair(Goals, Barrier, Rest, Paired).

% The goals without their barriers.
plain([], []).
plain([Goal-_|Paired], [Goal|Goals]) :-
    plain(Paired, Goals).

% node(+Edge, +Paired, +Depth, +Parent, +Ancestors, +Query)
% Draws a node and the tree below it, and then fails. Edge tells how it was
% reached from the node numbered Parent. Ancestors has the patterns of the nodes
% above it; only a tree with a limit on its depth looks for one that repeats.
node(Edge, Paired, Depth, Parent, Ancestors, Query) :-
    close_node(Depth),
    '$register'(1, Nodes),
    (   setting(steps, Nodes)
    ->  '$out_of_steps'
    ;   true
    ),
    Id is Nodes + 1,
    '$set_register'(1, Id),
    '$set_register'(0, Depth),
    plain(Paired, Goals),
    line(Edge, Goals, Depth, Parent, Id),
    (   Goals == []
    ->  success(Query),
        fail
    ;   setting(depth, Limit)
    ->  '$pattern_of'(Goals, Pattern),
        (   member(Earlier, Ancestors),
            '$same_pattern'(Earlier, Pattern)
        ->  leaf(repeated, orange),
            fail
        ;   Depth >= Limit
        ->  % A node that has no child is a failure, even at the limit.
            selected(Paired, _, Goal-_, _),
            \+ \+ resolve(Goal, local, 1, _, [], _),
            leaf('depth limit', gray),
            fail
        ;   children(Paired, Depth, Id, [Pattern|Ancestors], Query)
        )
    ;   children(Paired, Depth, Id, [], Query)
    ).

% Draws a child of the node Id for each way to resolve its selected goal.
children(Paired, Depth, Id, Ancestors, Query) :-
    Below is Depth + 1,
    selected(Paired, Before, Goal-Barrier, After),
    resolve(Goal, Barrier, Below, Edge, After, Rest),
    append(Before, Rest, Remaining),
    node(Edge, Remaining, Below, Id, Ancestors, Query).

% selected(+Goals, -Before, -Goal, -After)
% Selects the first goal, or the last under `--goal-order right`.
selected(Goals, Before, Goal, []) :-
    setting(goals, right),
    !,
    append(Before, [Goal], Goals),
    !.
selected([Goal|After], [], Goal, After).

% resolve(+Goal, +Barrier, +Depth, -Edge, +After, -Rest)
% Takes one step from Goal. Rest has the goals that replace it, and then those
% of After. Only a predicate of the program is replaced by the body of a clause;
% any other goal is run whole.
resolve(Goal, Barrier, _, cut, Rest, Rest) :-
    Goal == !,
    !,
    (   Barrier == local
    ->  true
    ;   '$cut'(Barrier)
    ).
resolve(Goal, _, Depth, clause(Number, Subst), After, Rest) :-
    has_kind(Goal, Predicate, Kind),
    memberchk(Kind, [static, dynamic]),
    !,
    '$clauses_of'(Predicate, Written),
    (   setting(rules, last)
    ->  reverse(Written, Clauses)
    ;   Clauses = Written
    ),
    '$current_choice'(Barrier),
    member(Clause, Clauses),
    renamed_clause(Clause, Depth, Number, Head, Body),
    mgu([Head = Goal], [], Subst),
    pair(Body, Barrier, After, Rest).
resolve(Goal, _, _, tabled, Rest, Rest) :-
    has_kind(Goal, _, tabled),
    !,
    call(Goal).
resolve(Goal, _, _, builtin, Rest, Rest) :-
    nonvar(Goal),
    Goal = (_ = _),
    !,
    mgu([Goal], [], _).
resolve(Goal, Barrier, _, builtin, Rest, Rest) :-
    (   Barrier == local
    ->  Goal
    ;   '$solve'(Goal, Barrier)
    ).

has_kind(Goal, Predicate, Kind) :-
    callable(Goal),
    '$find_predicate'(Goal, Predicate),
    '$predicate_kind'(Predicate, Kind).

% A clause that has been asserted has no number, and its variables have no names
% of their own.
renamed_clause(Clause, Depth, Number, Head, Goals) :-
    '$clause_instance'(Clause, Origin-(Head :- Body)),
    (   Origin = origin(Number, Goals, Variables)
    ->  true
    ;   Number = asserted,
        (   Body == true
        ->  Goals = []
        ;   conjuncts(Body, Goals, [])
        ),
        term_variables(Head-Body, Unnamed),
        foldl(lettered, Unnamed, Variables, 0, _)
    ),
    rename(Variables, Depth).

conjuncts(Body, Goals, Rest) :-
    (   Body = (First , Second)
    ->  conjuncts(First, Goals, Middle),
        conjuncts(Second, Middle, Rest)
    ;   Goals = [Body|Rest]
    ).

lettered(Variable, [Name|Variable], Number, Next) :-
    '$text_of_term'('$VAR'(Number), 0, 2, Name),
    Next is Number + 1.

write_answer(Listed) :-
    '$residual_goals'(Listed, Pending),
    '$write_listed'(Listed, Pending).

% Prints an answer, and cuts off the search if no more are wanted.
success(query(Listed, Root)) :-
    begin_leaf(success, darkgreen),
    '$put_term'(': '),
    write_answer(Listed),
    end_leaf,
    '$register'(2, Earlier),
    Answers is Earlier + 1,
    '$set_register'(2, Answers),
    (   setting(answers, Answers)
    ->  '$cut'(Root)
    ;   true
    ).

% ---- Drawing ----
%
% A tree is drawn as indented lines, or for Graphviz if the setting dot is yes.

% Finishes the last node, now that the next is known to be at Depth. The last
% was a leaf that failed, unless it is marked already or the next is its child.
close_node(Depth) :-
    '$register'(0, Last),
    (   Last >= Depth
    ->  leaf(failure, red)
    ;   (   Last < 0
        ;   setting(dot, yes)
        )
    ->  true
    ;   '$put_term'('\n')
    ).

% Marks the last node as a leaf of this Kind.
leaf(Kind, Colour) :-
    begin_leaf(Kind, Colour),
    end_leaf.

begin_leaf(Kind, Colour) :-
    setting(dot, yes),
    !,
    '$register'(1, Id),
    '$put_term'('  n'),
    '$put_term'(Id),
    '$put_term'(' [color='),
    '$put_term'(Colour),
    '$put_term'(', xlabel="'),
    '$escape'(1),
    '$put_term'(Kind).
begin_leaf(Kind, _) :-
    '$put_term'(' => '),
    '$put_term'(Kind).

end_leaf :-
    '$set_register'(0, -1),
    (   setting(dot, yes)
    ->  end_label
    ;   '$put_term'('\n')
    ).

% What is printed between '$escape'(1) and here is escaped for Graphviz.
end_label :-
    '$escape'(0),
    '$put_term'('"];\n').

% line(+Edge, +Goals, +Depth, +Parent, +Id)
% Draws one node and the edge that leads to it. For Graphviz, the selected goal
% is marked.
line(Edge, Goals, _, Parent, Id) :-
    setting(dot, yes),
    !,
    '$put_term'('  n'),
    '$put_term'(Id),
    '$put_term'(' [label="'),
    '$escape'(1),
    (   selected(Goals, Before, Selected, After)
    ->  (   member(Goal, Before),
            '$show_term'(Goal, 999),
            '$put_term'(', '),
            fail
        ;   true
        ),
        '$put_term'('«'),
        '$show_term'(Selected, 999),
        '$put_term'('»'),
        later(After)
    ;   '$put_term'(true)
    ),
    end_label,
    (   Edge == root
    ->  true
    ;   '$put_term'('  n'),
        '$put_term'(Parent),
        '$put_term'(' -> n'),
        '$put_term'(Id),
        '$put_term'(' [label="'),
        '$escape'(1),
        edge(Edge),
        end_label
    ).
line(Edge, Goals, Depth, _, _) :-
    (   between(1, Depth, _),
        '$put_term'('  '),
        fail
    ;   true
    ),
    edge(Edge),
    '$put_term'(' '),
    (   Goals = [First|After]
    ->  '$show_term'(First, 999),
        later(After)
    ;   '$put_term'(true)
    ).

% Prints each goal after a comma. One with a priority above 999 needs brackets.
later([]).
later([Goal|Goals]) :-
    '$put_term'(', '),
    '$show_term'(Goal, 999),
    later(Goals).

% Prints the label of an edge.
edge(root) :-
    '$put_term'('?-').
edge(cut) :-
    '$put_term'('[cut]').
edge(builtin) :-
    '$put_term'('[builtin]').
edge(tabled) :-
    '$put_term'('[tabled]').
edge(clause(Number, Subst)) :-
    '$put_term'('['),
    '$put_term'(Number),
    '$put_term'('] '),
    substitution(Subst).
