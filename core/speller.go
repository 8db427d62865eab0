package core

import (
	"strings"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/trace"
)

// textShare is the part of the memory limit that the text of a result may take.
// The rest is for the engine, and for encoding that text.
const textShare = 16

// A page is as large as all the text before it, within these bounds.
const smallPage, largePage = 512, 64 << 10

// listedBytes is what it takes to list one text in a result, where a fact stands twice.
const listedBytes = 2 * int(unsafe.Sizeof(""))

// pollBytes is how much text is handled between two looks at the clock.
const pollBytes = 64 << 10

// A speller makes the strings of a result, within its run's limits. It works inside the run's coroutine.
type speller struct {
	run      *Run
	text     int64
	unpolled int
	// Texts are spelt one after another into a page, so that a short one costs no allocation.
	page  *strings.Builder
	write func(trace.Piece) bool
}

func (s *speller) spell(t trace.Text) string {
	if s.write == nil {
		s.write = s.put
	}
	if s.page == nil || s.page.Cap()-s.page.Len() < smallPage/2 {
		s.page = &strings.Builder{}
		s.page.Grow(int(min(max(s.text, smallPage), largePage)))
	}
	start := s.page.Len()
	t(trace.Plain, s.write)
	text := s.page.String()[start:]
	if s.page.Len() > largePage {
		s.page = nil
	}
	s.run.job.Meter.Pin(len(text) + listedBytes)
	return text
}

func (s *speller) put(p trace.Piece) bool {
	if p.Kind == trace.Subscript || p.Kind == trace.Superscript {
		p.Text = trace.Of(p.Kind, p.Text).Spell(trace.Plain)
	}
	s.text += int64(len(p.Text))
	if memory := s.run.limits.Memory; memory > 0 && s.text > memory/textShare {
		budget.Stop(budget.Memory)
	}
	s.spend(len(p.Text))
	s.page.WriteString(p.Text)
	return true
}

// spend lets the run watch its clock. It counts no work, which must be the same whether or not a result is collected.
func (s *speller) spend(bytes int) {
	s.unpolled += bytes
	if s.unpolled > pollBytes {
		s.unpolled = 0
		s.run.poll()
	}
}
