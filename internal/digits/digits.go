// Package digits writes counts the same way on every part of a page.
package digits

import (
	"fmt"
	"strconv"
)

// Grouped writes 10000 as 10,000.
func Grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}
