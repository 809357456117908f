/** Follows the log, and turns each stretch of it into one commit per session. */
package io.liverecord.internal.dispatch;
