package graphviz

import (
	"bytes"
	"os"
	"testing"
)

func TestEachWorkInTheBinaryHasItsLicence(t *testing.T) {
	licences, err := os.ReadFile("LICENSE")
	if err != nil {
		t.Fatal(err)
	}
	for symbol, notice := range map[string]string{
		"gvLayout":                     "Eclipse Public License - v 1.0",
		"RBTreeInsert":                 "Copyright (c) 2001 Emin Martinian",
		"ylorrd9":                      "Copyright (c) 2002 Cynthia Brewer",
		"wasm_bridge_":                 "Copyright (c) 2020 Masaaki Goshima",
		"XML_MemMalloc":                "Thai Open Source Software Center",
		"__wasilibc_":                  "wasi-libc as a whole is multi-licensed",
		"__wasilibc_nocwd_opendirat":   "Nuxi",
		"__wasilibc_populate_preopens": "Jonathan Anderson",
		"vfprintf":                     "Rich Felker",
		"__multi3":                     "LLVM Exceptions to the Apache 2.0 License",
	} {
		linked, named := bytes.Contains(binary, []byte(symbol)), bytes.Contains(licences, []byte(notice))
		if !linked || !named {
			t.Errorf("%s is in the binary: %v; %q is in LICENSE: %v", symbol, linked, notice, named)
		}
	}
}
