/** Runs the push adapters, each on one node. */
package io.liverecord.internal.push;
