package tabling

import "fixlab/core/internal/sld"

// add is add_answer(Table, Answer). It always fails, in the end: the answers go to the table's consumers.
func (s *Space) add(args []sld.Cell) bool {
	t, answer := s.tables[args[0].Int()], args[1]
	if t.positions == nil { // an exception has dropped the table
		return false
	}
	if len(s.m.Residue(answer)) > 0 {
		s.m.TypeError("free_of_attvar", answer)
	}
	i, known := s.find(t, answer)
	switch {
	case !known:
		s.pinWhileOpen(t, positionBytes+len(s.key))
		s.enter(t, answer)
	case t.of.isModed:
		return s.aggregate(t, s.m.Fetch(t.answers[i]), answer)
	}
	return false
}

// find returns the position of the answer that has the same indexed arguments. It leaves their key in s.key.
func (s *Space) find(t *table, answer sld.Cell) (position int, known bool) {
	m, indexed := s.m, answer
	if t.of.isModed {
		indexed = t.of.general(m, m.Args(answer))
	}
	s.key = m.AppendKey(s.key[:0], indexed)
	position, known = t.positions[string(s.key)]
	return position, known
}

// enter adds an answer under s.key.
func (s *Space) enter(t *table, answer sld.Cell) {
	stored := s.m.Store(answer)
	t.bytes += answerBytes + stored.Bytes()
	s.m.Pin(answerBytes + stored.Bytes())
	t.positions[string(s.key)] = len(t.answers)
	t.answers = append(t.answers, stored)
	for _, c := range t.consumers {
		s.wake(c)
	}
}

// aggregate joins an old answer and a new one by the modes of their arguments.
func (s *Space) aggregate(t *table, old, answer sld.Cell) bool {
	m := s.m
	joined := m.Args(old)
	var goals []sld.Cell
	for i, mode := range t.of.modes {
		value, goal := mode.join(m, joined[i], m.Arg(answer, i))
		joined[i] = value
		if goal != sld.Nil {
			goals = append(goals, goal)
		}
	}
	args := []sld.Cell{sld.Small(t.number), m.New(t.of.Functor(), joined...)}
	if len(goals) == 0 {
		return s.replace(args)
	}
	return m.Call(m.Conjunction(append(goals, m.New(s.update.Functor(), args...))))
}

// replace is update_answer(Table, Answer), which fails too. The answer takes the place of the one with its indexed arguments.
func (s *Space) replace(args []sld.Cell) bool {
	m, t, answer := s.m, s.tables[args[0].Int()], args[1]
	i, known := s.find(t, answer)
	if known && t.answers[i].Key() == string(m.AppendKey(nil, answer)) {
		return false
	}
	if known {
		t.bytes -= t.answers[i].Bytes()
		m.Unpin(t.answers[i].Bytes())
		t.answers[i] = nil
	}
	s.enter(t, answer)
	return false
}
