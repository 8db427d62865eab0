:- system(linear).
initial o- initial | thinking.
initial o- semaphore.
thinking o- waiting_to_read.
thinking o- waiting_to_write.
waiting_to_read | semaphore o- reading.
waiting_to_write | semaphore o- writing.
reading o- thinking | semaphore.
writing o- thinking | semaphore.
reading | waiting_to_write o- reading | writing.

reading | writing o- top.
writing | writing o- top.

?- initial.
