package web

import "testing"

// BenchmarkStep measures what one step costs the server: drawing and encoding a frame of each example in turn.
func BenchmarkStep(b *testing.B) {
	site, err := New(DefaultConfig())
	if err != nil {
		b.Fatal(err)
	}
	defer site.Close()
	var sessions []*session
	var sent []map[string]string
	for _, example := range site.server.library.Examples {
		s := site.server.newSession(stateOf(example.Stepper()))
		defer s.release()
		s.work(b.Context())
		sessions, sent = append(sessions, s), append(sent, map[string]string{})
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		s := sessions[i%len(sessions)]
		s.seek(i / len(sessions) % min(40, s.trace.Last()+1))
		f := s.frame()
		f.Parts = s.changes(b.Context(), s.parts(), sent[i%len(sessions)])
		encode(f)
	}
}
