:- module(yall, [
    (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
    (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9
]).

% [X, Y]>>Body is a predicate with no name. Each call works on a copy of it, so that a
% variable which is still unbound is not shared, unless it is listed as in {N}/[X, Y]>>Body.
>>(Parameters, Body) :-
    call_lambda(Parameters, Body, []).
>>(Parameters, Body, A) :-
    call_lambda(Parameters, Body, [A]).
>>(Parameters, Body, A, B) :-
    call_lambda(Parameters, Body, [A, B]).
>>(Parameters, Body, A, B, C) :-
    call_lambda(Parameters, Body, [A, B, C]).
>>(Parameters, Body, A, B, C, D) :-
    call_lambda(Parameters, Body, [A, B, C, D]).
>>(Parameters, Body, A, B, C, D, E) :-
    call_lambda(Parameters, Body, [A, B, C, D, E]).
>>(Parameters, Body, A, B, C, D, E, F) :-
    call_lambda(Parameters, Body, [A, B, C, D, E, F]).
>>(Parameters, Body, A, B, C, D, E, F, G) :-
    call_lambda(Parameters, Body, [A, B, C, D, E, F, G]).

% {N}/Body is a lambda with no parameters.
/(Shared, Body) :-
    call_lambda(Shared/[], Body, []).
/(Shared, Body, A) :-
    call_lambda(Shared/[], Body, [A]).
/(Shared, Body, A, B) :-
    call_lambda(Shared/[], Body, [A, B]).
/(Shared, Body, A, B, C) :-
    call_lambda(Shared/[], Body, [A, B, C]).
/(Shared, Body, A, B, C, D) :-
    call_lambda(Shared/[], Body, [A, B, C, D]).
/(Shared, Body, A, B, C, D, E) :-
    call_lambda(Shared/[], Body, [A, B, C, D, E]).
/(Shared, Body, A, B, C, D, E, F) :-
    call_lambda(Shared/[], Body, [A, B, C, D, E, F]).
/(Shared, Body, A, B, C, D, E, F, G) :-
    call_lambda(Shared/[], Body, [A, B, C, D, E, F, G]).

% The arguments that are left over when each parameter has one are added to the body.
call_lambda(Parameters, Body, Arguments) :-
    copy_lambda(Parameters, Body, Names, Goal),
    (   append(Names, Extra, Arguments)
    ->  apply(Goal, Extra)
    ;   \+ ( same_length(Names, Front), prefix(Front, Arguments) ),
        domain_error(lambda_parameters, Parameters>>(user:Body))
    ).

copy_lambda(Parameters, Body, Names, Goal) :-
    (   nonvar(Parameters),
        Parameters = Shared/List
    ->  check_shared(Shared),
        must_be(list, List),
        copy_term_nat(Shared/List>>Body, Shared/Names>>Goal)
    ;   must_be(list, Parameters),
        copy_term_nat(Parameters>>Body, Names>>Goal)
    ).

check_shared(Shared) :-
    must_be(nonvar, Shared),
    (   ( Shared = {_} ; Shared = {} )
    ->  true
    ;   type_error(lambda_free, Shared)
    ).
