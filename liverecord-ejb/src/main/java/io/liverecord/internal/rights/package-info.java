/** Finds whom a change to a row that policies depend on concerns. Confined to the dispatcher's thread. */
package io.liverecord.internal.rights;
