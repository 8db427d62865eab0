:- module(occurs, [sub_term/2, sub_var/2, contains_term/2, contains_var/2, free_of_term/2, free_of_var/2]).

% sub_term(?Part, +Term): Part unifies with Term, or with a part of one of its arguments.
sub_term(Term, Term).
sub_term(Part, Term) :-
    compound(Term),
    arg(_, Term, Argument),
    sub_term(Part, Argument).

% contains_term(?Part, +Term): some part of Term unifies with Part. For contains_var/2 it is identical.
contains_term(Part, Term) :-
    sub_term(Part, Term),
    !.

contains_var(Part, Term) :-
    sub_term(Found, Term),
    Found == Part,
    !.

sub_var(Part, Term) :-
    contains_var(Part, Term).

free_of_term(Part, Term) :-
    \+ contains_term(Part, Term).

free_of_var(Part, Term) :-
    \+ contains_var(Part, Term).
