/** What each session holds, and how a change finds it. Confined to the dispatcher's thread. */
package io.liverecord.internal.subscription;
