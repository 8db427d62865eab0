:- system(db).
student(alexander).  student(charlotte).
prerequisite(programming, algorithms).  prerequisite(algorithms, complexity).
prerequisite(programming, databases).  prerequisite(complexity, cryptography).
passed(alexander, programming).  passed(alexander, algorithms).
passed(charlotte, programming).
offered(algorithms).  offered(databases).  offered(complexity).

requires(Course, Earlier) :- prerequisite(Earlier, Course).
requires(Course, Earlier) :- prerequisite(Middle, Course), requires(Middle, Earlier).
unprepared(Student, Course) :-
    student(Student), requires(Course, Earlier), not passed(Student, Earlier).
eligible(Student, Course) :-
    student(Student), offered(Course), not unprepared(Student, Course), not passed(Student, Course).
finished(Student) :- student(Student), not eligible(Student, _).

?- eligible(Student, Course).
