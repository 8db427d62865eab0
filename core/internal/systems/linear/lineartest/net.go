package lineartest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

const netPlaces, netTransitions = 50, 50

// A Vector counts the tokens on each place.
type Vector [netPlaces]int32

// A Net is a Petri net with a marking to cover, and Text is the same as a program.
type Net struct {
	Text         string
	bad          Vector
	takes, gives []Vector
}

// GenerateNet makes transitions that take one or two tokens and give one or two.
func GenerateNet(seed uint64) (n Net) {
	random := rand.NewPCG(seed, 7)
	some := func(tokens uint64) (v Vector, text string) {
		var names []string
		for range tokens {
			place := random.Uint64() % netPlaces
			v[place]++
			names = append(names, fmt.Sprint("p", place))
		}
		return v, strings.Join(names, " | ")
	}
	n.bad, n.Text = some(4)
	n.Text += " o- top.\n"
	for range netTransitions {
		takes, head := some(1 + random.Uint64()%2)
		gives, body := some(1 + random.Uint64()%2)
		n.takes = append(n.takes, takes)
		n.gives = append(n.gives, gives)
		n.Text += head + " o- " + body + ".\n"
	}
	return n
}

// Pairwise is backward coverability as a textbook has it: each new vector is compared with all that are kept.
func (n Net) Pairwise() []*Vector {
	below := func(a, b *Vector) bool {
		for i := range a {
			if a[i] > b[i] {
				return false
			}
		}
		return true
	}
	basis := []*Vector{&n.bad}
	for latest := slices.Clone(basis); len(latest) > 0; {
		var next []*Vector
		for _, v := range latest {
			for t := range n.takes {
				var before Vector
				for i := range before {
					before[i] = n.takes[t][i] + max(0, v[i]-n.gives[t][i])
				}
				if !slices.ContainsFunc(basis, func(b *Vector) bool { return below(b, &before) }) {
					kept := new(before)
					above := func(b *Vector) bool { return below(kept, b) }
					basis = append(slices.DeleteFunc(basis, above), kept)
					next = append(slices.DeleteFunc(next, above), kept)
				}
			}
		}
		latest = next
	}
	return basis
}

// NetSeeds give nets whose bases have about 2,000 facts.
var NetSeeds = []uint64{208, 30, 117, 187}
