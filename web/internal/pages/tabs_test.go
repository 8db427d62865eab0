package pages

import (
	"slices"
	"testing"

	"fixlab/core"
)

func viewNames(views []core.View) (names []string) {
	for _, v := range views {
		names = append(names, v.Name)
	}
	return names
}

func TestEveryViewIsOfferedOnceAndTheOneOnShowHasATab(t *testing.T) {
	for _, system := range core.Systems() {
		if systemTitles[system] == "" {
			t.Errorf("%s has no name in the menu of systems", system)
		}
		all := viewNames(core.Views(system))
		for _, shown := range all {
			tabs, menu := arrangeViews(system, shown)
			offered := viewNames(slices.Concat(tabs, menu))
			if !slices.Equal(slices.Sorted(slices.Values(offered)), slices.Sorted(slices.Values(all))) {
				t.Errorf("%s offers %v, and has %v", system, offered, all)
			}
			if !slices.Contains(viewNames(tabs), shown) {
				t.Errorf("%s has no tab for %s while it is on show", system, shown)
			}
			for i, usual := range usualViews[system] {
				if offered[i] != usual.name {
					t.Errorf("tab %d of %s is %s, want %s", i, system, offered[i], usual.name)
				}
			}
		}
	}
}
