/** Not for applications: anything in or under this package may change in any release. */
package io.liverecord.internal;
