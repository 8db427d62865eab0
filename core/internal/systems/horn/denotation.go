package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// The names of the models and of the maps between them.
var (
	nameOFI, nameOMP, nameOSS = engine.Letter("𝒪", "FI"), engine.Letter("𝒪", "MP"), engine.Letter("𝒪", "SS")
	nameDFI, nameDMP, nameDCS = engine.Letter("𝒟", "FI"), engine.Letter("𝒟", "MP"), engine.Letter("𝒟", "CS")
	nameI, nameDec            = engine.Letter("ℐ", ""), engine.Letter("𝒟ec", "")
	nameAlpha, nameBeta       = engine.Letter("α", ""), engine.Letter("β", "")
	nameAlphaMP, nameAlphaCS  = engine.Letter("α", "MP"), engine.Letter("α", "CS")
)

// A denotation unfolds D_MP of the query depth by depth, one stream to a step,
// and shows the other models beside it.
type denotation struct {
	job     *engine.Job
	emit    engine.Emit
	query   *query
	dmp     *dmp
	panel   *trace.Panel
	samples *samples

	n       int
	depth   *trace.Depth
	answers term.Set
	verdict string
	log     *streamLog
}

// A prefix is the beginning of some streams of the query.
type prefix struct {
	before *prefix
	length int
	set    *streams // nil after δ
	logged *streamEntry
}

const (
	// prefixBytes includes its place among the open ones.
	prefixBytes = int(unsafe.Sizeof(prefix{})) + 2*pointerBytes
	// lineBytes is a traced step of one line, with the functions that tell of it.
	lineBytes = int(unsafe.Sizeof(trace.Filling{})+unsafe.Sizeof(trace.Line{})) + 2*closureBytes
	// depthBytes includes the pieces of its name and its distance.
	depthBytes = int(unsafe.Sizeof(trace.Depth{})) + 5*closureBytes
)

func runDenotation(job *engine.Job, emit engine.Emit) {
	p := compile(job.Program, job.Meter, asClauses)
	d := &denotation{job: job, emit: emit, query: p.query, dmp: newDMP(p), verdict: unknown, log: newStreamLog(job.Reported, p)}
	job.Findings = func() trace.Findings { return d.log.findings(d.verdict) }
	d.panel = &trace.Panel{Name: nameDMP, Map: nameAlphaMP, About: trace.Say("streams, under maximal parallelism")}
	d.samples, d.depth = newSamples(d, p), &trace.Depth{Name: psi(0)}
	emit(trace.Event{
		Rule: "approximant", Sources: p.query.alternatives[0].sources,
		Says:   engine.Saying("At depth 0 nothing is known of @. Each depth applies the equations once more.", p.query.text()),
		Change: &trace.Models{Panels: d.samples.panels(), Depths: []*trace.Depth{d.depth}},
	})
	for open := d.reach(nil, &prefix{set: d.dmp.query(p.query)}); len(open) > 0; {
		d.n++
		if job.Traced {
			job.Meter.Hold(depthBytes)
		}
		d.depth = &trace.Depth{Name: psi(d.n), Distance: distance(d.n - 1)}
		d.samples.showVectors()
		var next []*prefix
		for _, at := range open {
			d.dmp.force(at.set)
			for _, set := range at.set.next {
				next = d.reach(next, &prefix{before: at, length: d.n, set: set})
			}
			if at.set.fails {
				d.reach(nil, &prefix{before: at, length: d.n})
			}
			d.log.exhausted(at.logged)
		}
		open = next
		d.samples.showRest()
	}
	if d.verdict == unknown {
		d.verdict = finiteFailure
	}
	emit(trace.Event{Rule: "approximant", Round: d.n, Final: true, Says: engine.Saying(
		"Every stream has ended, so the next approximant is at distance 0: this is @ of the query, with @.",
		nameDMP, engine.Count(len(d.answers.Terms), "answer"))})
}

func psi(n int) trace.Text { return engine.Power(engine.Letter("Ψ", ""), n) }

// distance is 2^-n: two approximants that agree on n entries, and no more, are that far apart.
func distance(n int) trace.Text {
	if n == 0 {
		return notation.Symbol("1")
	}
	return trace.Join(notation.Symbol("2"), trace.Of(trace.Superscript, "−"+itoa(n)))
}

// reach emits the streams that stop at p, ended or cut short, and appends p to open if it goes on.
func (d *denotation) reach(open []*prefix, p *prefix) []*prefix {
	d.job.Meter.Hold(prefixBytes)
	ends, goesOn := p.set == nil || p.set.ends, p.set != nil && p.set.goesOn
	if p.set == nil {
		d.show(p, trace.Failed)
	} else if ends {
		d.show(p, trace.Succeeded)
	}
	if goesOn {
		open = append(open, p)
		if p.length > 0 {
			d.show(p, trace.Open)
		}
	}
	if p.before == nil {
		p.logged = d.log.add(nil, nil, goesOn, ends)
	} else {
		p.logged = d.log.add(p.before.logged, d.entry(p), goesOn, ends)
	}
	return open
}

func (d *denotation) entry(p *prefix) trace.Text {
	if p.set == nil {
		return delta
	}
	return d.query.answerOf(p.set.last)
}

func (d *denotation) show(p *prefix, end trace.End) {
	e := trace.Event{Rule: "dmp", Round: d.n}
	if end == trace.Succeeded {
		if _, added := d.answers.Add(d.job.Meter, p.set.last); added {
			d.job.Meter.Work(len(d.query.named))
			e.Answer = d.entry(p)
		}
	}
	if d.job.Traced {
		d.job.Meter.Hold(lineBytes)
		line := trace.Line{End: end, Cells: func(most int) ([]trace.Text, int) {
			var cells []trace.Text
			for at := p; at.before != nil && len(cells) < most; at = at.before {
				cells = append(cells, d.entry(at))
			}
			slices.Reverse(cells)
			return cells, p.length - len(cells)
		}}
		e.Change = &trace.Filling{Panel: d.panel, Depth: d.depth, Lines: []trace.Line{line}, Lasts: end != trace.Open}
		e.Says = func() trace.Text {
			return trace.Say(map[trace.End]string{
				trace.Open:      "At depth @, a stream of @ reaches @ and goes on.",
				trace.Succeeded: "At depth @, a stream of @ ends in the answer @.",
				trace.Failed:    "At depth @, a stream of @ ends in @: an atom has no clause, or the unifiers do not compose.",
			}[end], p.length, nameDMP, d.entry(p))
		}
	}
	d.emit(e)
	if end == trace.Succeeded {
		d.verdict = success
	}
}
