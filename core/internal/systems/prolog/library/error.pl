:- module(error, [
    instantiation_error/1, uninstantiation_error/1, type_error/2, domain_error/2, existence_error/2,
    permission_error/3, representation_error/1, resource_error/1, syntax_error/1
]).

% Each throws the standard error of its name.
instantiation_error(_) :-
    throw(error(instantiation_error, _)).
uninstantiation_error(Culprit) :-
    throw(error(uninstantiation_error(Culprit), _)).
type_error(Type, Culprit) :-
    throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :-
    throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :-
    throw(error(existence_error(Kind, Culprit), _)).
permission_error(Action, Kind, Culprit) :-
    throw(error(permission_error(Action, Kind, Culprit), _)).
representation_error(What) :-
    throw(error(representation_error(What), _)).
resource_error(What) :-
    throw(error(resource_error(What), _)).
syntax_error(What) :-
    throw(error(syntax_error(What), _)).
