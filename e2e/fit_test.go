package e2e

import (
	"bytes"
	"compress/zlib"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fixlab/content"
	"fixlab/core"
)

var (
	fitFully = flag.Bool("fit.full", false, "measure fit at eleven steps of each run, under the server's default limits")
	fitWidth = flag.Int64("fit.width", 1280, "the width of the window in which fit is measured")
	fitShots = flag.String("fit.shots", "", "a folder for a screenshot of each picture whose fit is measured")
)

//go:embed testdata/fit.js
var fitScript string

// A specimen is a program whose pictures must fit.
type specimen struct {
	name string
	content.Stepper
}

// specimens returns the programs of coursework size, and then the gallery's.
func specimens(t *testing.T) []specimen {
	t.Helper()
	files, err := filepath.Glob("testdata/coursework/*.pl")
	if err != nil || len(files) == 0 {
		t.Fatal("there is no coursework:", err)
	}
	var all []specimen
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, specimen{strings.TrimSuffix(filepath.Base(file), ".pl"), content.Stepper{Program: string(text)}})
	}
	library, err := content.BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	for _, example := range library.Examples {
		all = append(all, specimen{example.Name, *example.Stepper()})
	}
	return all
}

// fragment returns the end of the link that opens the specimen in a view. Its settings belong to its own view only.
func (s specimen) fragment(loaded *core.Program, view string) string {
	state := map[string]any{"program": s.Program, "query": s.Query, "system": loaded.System, "view": view}
	if view == loaded.View.Name {
		state["inputs"], state["depth"], state["steps"], state["step"] = s.Inputs, s.Depth, s.Steps, s.Step
	}
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_ = json.NewEncoder(w).Encode(state) // plain values, written to memory
	_ = w.Close()
	return "#v1." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// openMeasure returns the explorer with testdata/fit.js in it.
func openMeasure(t *testing.T) *tab {
	t.Helper()
	flags := []string{"--rate", "0"}
	if !*fitFully {
		flags = append(flags, "--steps", "200", "--timeout", "2s")
	}
	b := open(t, serve(t, flags...).url+"/play")
	b.do(chromedp.EmulateViewport(*fitWidth, 720))
	b.settle()
	b.eval("(() => {" + fitScript + "})()")
	return b
}

// misfits returns a line for each thing that does not fit: see testdata/fit.js.
func (b *tab) misfits(fragment string) string {
	b.t.Helper()
	shares := "[1, 0.5]"
	if *fitFully {
		shares = "[1, 0.9, 0.8, 0.7, 0.6, 0.4, 0.3, 0.2, 0.1, 0, 0.5]"
	}
	return b.eval(fmt.Sprintf("misfits(%q, %s)", fragment, shares))
}

// photograph saves the page as a link opens it.
func (b *tab) photograph(fragment, file string) {
	b.t.Helper()
	b.eval(fmt.Sprintf("(history.replaceState(null, '', %q), dispatchEvent(new HashChangeEvent('hashchange')))", fragment))
	b.settle()
	image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.WriteFile(file, image, 0o644)
	}
	if err != nil {
		b.t.Fatal(err)
	}
}

// A picture fits if its letters are 16 px or more and nothing is cut at the sides.
// The subtests are SYSTEM/VIEW/PROGRAM, so -run TestPicturesFit//fixpoint measures one view.
func TestPicturesFit(t *testing.T) {
	b, all := openMeasure(t), specimens(t)
	for _, s := range all {
		loaded := core.Load(s.Request(core.DefaultLimits()))
		for _, view := range core.Views(loaded.System) {
			if view.NeedsGoal && loaded.Query == "" {
				continue
			}
			t.Run(loaded.System+"/"+view.Name+"/"+s.name, func(t *testing.T) {
				b.t = t
				link := s.fragment(loaded, view.Name)
				if faults := b.misfits(link); faults != "" {
					t.Error(faults)
				}
				if *fitShots != "" {
					b.photograph(link, filepath.Join(*fitShots, s.name+"-"+view.Name+".png"))
				}
			})
		}
	}
	b.t = t
}

func TestTheMeasureOfFitNoticesEachFault(t *testing.T) {
	b, s := openMeasure(t), specimen{Stepper: content.Stepper{Program: "p(a)."}}
	link := s.fragment(core.Load(s.Request(core.DefaultLimits())), "fixpoint")
	b.eval(`Object.assign(document.querySelector(".canvas").style, {zoom: 0.5, letterSpacing: "30em"})`)
	b.eval(`document.querySelector(".viewport").removeAttribute("aria-label")`)
	faults := b.misfits(link)
	for _, want := range []string{"letters of", "px wide in", "is cut at the side", "no accessible name"} {
		if !strings.Contains(faults, want) {
			t.Errorf("%q is not among the faults:\n%s", want, faults)
		}
	}
}
