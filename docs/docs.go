// Package docs lends the manual's page on the language to the site's reference, so that there is only one.
package docs

import "embed"

// Pages holds language.md.
//
//go:embed language.md
var Pages embed.FS
