package scheduler

import (
	"errors"
	"sync"
)

// The reasons for which a pool closes an account.
var (
	errCounted  = errors.New("the accounts hold more than the pool's limit")
	errMeasured = errors.New("the process is short of memory")
)

// A Pool bounds the bytes that all its accounts hold together. When they hold
// more, it evicts the largest account, and not the one that grew last.
type Pool struct {
	limit int64

	mu       sync.Mutex
	total    int64
	accounts map[*Account]int64
}

// newPool returns a pool of so many bytes; 0 lifts the limit.
func newPool(limit int64) *Pool { return &Pool{limit: limit, accounts: map[*Account]int64{}} }

// loadedBytes is about what a loaded program takes for each byte of its text.
const loadedBytes = 64

// An Account is one holder's share of a pool.
type Account struct {
	pool  *Pool
	evict func(why error)
}

// Open returns an empty account. If the pool closes it, evict is called once, in
// a goroutine of its own, and must free what was held before it returns.
func (p *Pool) Open(evict func(why error)) *Account {
	a := &Account{p, evict}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.accounts[a] = 0
	return a
}

// Held returns the bytes of all accounts.
func (p *Pool) Held() int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.total
}

// Hold says what the account's holder has now: a run that counts so many bytes, on a text of the given size.
// A run counts its program only once it works, and one with an error never does, so the text sets a minimum.
func (a *Account) Hold(counted, textBytes int64) {
	bytes := max(counted, loadedBytes*textBytes)
	p := a.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	before, open := p.accounts[a]
	if !open {
		return
	}
	p.accounts[a] = bytes
	p.total += bytes - before
	for p.limit > 0 && p.total > p.limit {
		largest := p.removeLargest()
		go largest.evict(errCounted)
	}
}

// Close gives the account's bytes back.
func (a *Account) Close() {
	a.pool.mu.Lock()
	defer a.pool.mu.Unlock()
	a.pool.remove(a)
}

// evictLargest evicts the largest account and waits for that. It reports whether there was one.
func (p *Pool) evictLargest() bool {
	p.mu.Lock()
	largest := p.removeLargest()
	p.mu.Unlock()
	if largest == nil {
		return false
	}
	largest.evict(errMeasured)
	return true
}

// removeLargest returns nil if no account holds anything.
func (p *Pool) removeLargest() (largest *Account) {
	for other, held := range p.accounts {
		if held > p.accounts[largest] {
			largest = other
		}
	}
	p.remove(largest)
	return largest
}

func (p *Pool) remove(a *Account) {
	p.total -= p.accounts[a]
	delete(p.accounts, a)
}
