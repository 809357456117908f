/**
 * For an application's tests. {@link io.liverecord.test.PolicyTester} asks policies without a server, and {@link
 * io.liverecord.test.LiveClient} subscribes to a running application. Neither needs a particular test framework.
 */
package io.liverecord.test;
