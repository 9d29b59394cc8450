#pragma once

namespace beltrace {

/// From now on SIGINT and SIGTERM only ask the work to stop. If the process is still there 1.7 seconds later, in
/// the middle of something that cannot be interrupted, it ends at once.
void catch_signals();

/// The signal that asked for a stop, or 0.
int caught_signal();

}  // namespace beltrace
