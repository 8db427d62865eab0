package linear

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

const benchPlaces, benchTransitions = 50, 50

type vector [benchPlaces]int32

type generatedNet struct {
	text         string
	bad          vector
	takes, gives []vector
}

// generateNet makes transitions that take one or two tokens and give one or two.
func generateNet(seed uint64) (n generatedNet) {
	random := rand.NewPCG(seed, 7)
	some := func(tokens uint64) (v vector, text string) {
		var names []string
		for range tokens {
			place := random.Uint64() % benchPlaces
			v[place]++
			names = append(names, fmt.Sprint("p", place))
		}
		return v, strings.Join(names, " | ")
	}
	n.bad, n.text = some(4)
	n.text += " o- top.\n"
	for range benchTransitions {
		takes, head := some(1 + random.Uint64()%2)
		gives, body := some(1 + random.Uint64()%2)
		n.takes, n.gives, n.text = append(n.takes, takes), append(n.gives, gives), n.text+head+" o- "+body+".\n"
	}
	return n
}

// pairwise is backward coverability as a textbook has it: each new vector is compared with all that are kept.
func (n generatedNet) pairwise() []*vector {
	below := func(a, b *vector) bool {
		for i := range a {
			if a[i] > b[i] {
				return false
			}
		}
		return true
	}
	basis := []*vector{&n.bad}
	for latest := slices.Clone(basis); len(latest) > 0; {
		var next []*vector
		for _, v := range latest {
			for t := range n.takes {
				var before vector
				for i := range before {
					before[i] = n.takes[t][i] + max(0, v[i]-n.gives[t][i])
				}
				if !slices.ContainsFunc(basis, func(b *vector) bool { return below(b, &before) }) {
					kept := new(before)
					above := func(b *vector) bool { return below(kept, b) }
					basis, next = append(slices.DeleteFunc(basis, above), kept), append(slices.DeleteFunc(next, above), kept)
				}
			}
		}
		latest = next
	}
	return basis
}

// benchSeeds give nets whose bases have about 2,000 facts.
var benchSeeds = []uint64{208, 30, 117, 187}

func TestALargeBasisIsThePairwiseOne(t *testing.T) {
	net := generateNet(benchSeeds[0])
	p, want := load(t, net.text, ""), map[vector]bool{}
	for _, v := range net.pairwise() {
		want[*v] = true
	}
	it, _ := p.upTo(1 << 30)
	for _, f := range it.all {
		var v vector
		for _, c := range f.counts {
			var place int
			if _, err := fmt.Sscanf(p.places[c.key].Name, "p%d", &place); err != nil {
				t.Fatal(err)
			}
			v[place] = c.n
		}
		if want[v] == f.struck {
			t.Fatalf("%v: minimal is %v, struck is %v", v, want[v], f.struck)
		}
	}
	if it.size != len(want) || it.size < 1500 {
		t.Errorf("%d facts, want %d", it.size, len(want))
	}
}

// BenchmarkCoverability times the fixpoint view, from the text to the last event of a traced run.
func BenchmarkCoverability(b *testing.B) {
	for _, seed := range benchSeeds {
		b.Run(fmt.Sprint("seed=", seed), func(b *testing.B) {
			net, start := generateNet(seed), time.Now()
			facts := len(net.pairwise())
			peer := time.Since(start)
			for b.Loop() {
				play(load(b, net.text, ""), "fixpoint", nil)
			}
			b.ReportMetric(float64(facts), "facts")
			b.ReportMetric(float64(peer)*float64(b.N)/float64(b.Elapsed()), "×pairwise")
		})
	}
}
