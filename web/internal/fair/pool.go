package fair

import "sync"

// A Pool bounds the bytes that all its accounts hold together.
type Pool struct {
	limit int64

	mu       sync.Mutex
	total    int64
	accounts map[*Account]int64
}

// NewPool returns a pool of so many bytes; 0 lifts the limit.
func NewPool(limit int64) *Pool { return &Pool{limit: limit, accounts: map[*Account]int64{}} }

// An Account is one holder's share of a pool.
type Account struct {
	pool  *Pool
	evict func()
}

// Open returns an empty account. If the pool closes it, evict is called once, in
// a goroutine of its own, and must free what was held.
func (p *Pool) Open(evict func()) *Account {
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

// Hold sets the account's bytes, and reports whether it is still open.
func (a *Account) Hold(bytes int64) bool {
	p := a.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	before, open := p.accounts[a]
	if !open {
		return false
	}
	p.accounts[a], p.total = bytes, p.total+bytes-before
	for p.limit > 0 && p.total > p.limit {
		var largest *Account
		for other, held := range p.accounts {
			if held > p.accounts[largest] {
				largest = other
			}
		}
		p.remove(largest)
		go largest.evict()
	}
	_, open = p.accounts[a]
	return open
}

// Close gives the account's bytes back.
func (a *Account) Close() {
	a.pool.mu.Lock()
	defer a.pool.mu.Unlock()
	a.pool.remove(a)
}

func (p *Pool) remove(a *Account) {
	p.total -= p.accounts[a]
	delete(p.accounts, a)
}
