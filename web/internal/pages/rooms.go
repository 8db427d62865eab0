package pages

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"

	"rsc.io/qr"

	"fixlab/web/internal/room"
)

// Join asks for a room's code, and sends one that is well formed to its room.
func (site *Site) Join(w http.ResponseWriter, r *http.Request) {
	typed := r.URL.Query().Get("code")
	code, ok := room.ParseCode(typed)
	switch {
	case ok:
		http.Redirect(w, r, "/join/"+room.FormatCode(code), http.StatusSeeOther) // web's proxy adds the base path
	case typed == "":
		serve(w, r, http.StatusOK, site.joinPage(""))
	default:
		serve(w, r, http.StatusBadRequest, site.joinPage(typed))
	}
}

// Follow serves the page of a room's follower.
func (site *Site) Follow(w http.ResponseWriter, r *http.Request) {
	if code, ok := room.ParseCode(r.PathValue("code")); ok {
		serve(w, r, http.StatusOK, site.followerPage(room.FormatCode(code)))
	} else {
		serve(w, r, http.StatusNotFound, site.joinPage(r.PathValue("code")))
	}
}

// Invitation returns the HTML that tells a class how to join a room.
func (site *Site) Invitation(ctx context.Context, origin, code string) string {
	return render(ctx, invitation(origin+site.path("/join"), code))
}

// isLocal reports whether an address leads to the device that opens it.
func isLocal(address string) bool {
	u, err := url.Parse(address)
	return err == nil && (u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback())
}

// qrPath returns a QR code as the path of an SVG, with the view box that gives it its quiet margin.
func qrPath(text string) (path, viewBox string) {
	code, err := qr.Encode(text, qr.M)
	if err != nil {
		return "", "0 0 1 1" // no real address is that long
	}
	var b strings.Builder
	for y := range code.Size {
		for x := range code.Size {
			if code.Black(x, y) {
				fmt.Fprintf(&b, "M%d %dh1v1h-1z", x, y)
			}
		}
	}
	return b.String(), fmt.Sprintf("-4 -4 %d %[1]d", code.Size+8)
}
