package io.liverecord.it.harness;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.jboss.arquillian.container.test.api.RunAsClient;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** The base of integration tests. They run in the build's JVM, as clients of the server. */
@ExtendWith(ArquillianExtension.class)
@RunAsClient
public abstract class OnServer {
    /** How long a test waits for something that should happen. Only a failing test waits that long. */
    public static final Duration PATIENCE = Duration.ofSeconds(30);

    static {
        Awaitility.setDefaultTimeout(PATIENCE);
        Awaitility.setDefaultPollDelay(Duration.ZERO);
        Awaitility.setDefaultPollInterval(Duration.ofMillis(20));
    }

    /** The WAR that all tests share, with every class under {@code io.liverecord.it.app}. Its data is never reset. */
    protected static TestApp app() {
        return Server.current().shared();
    }

    /**
     * Deploys a further WAR, until it is closed.
     *
     * @throws DeploymentFailure when the server refuses it
     */
    protected static TestApp deploy(TestWar war) {
        return Server.current().deploy(war);
    }

    /** The same for an EAR, whose main WAR the result calls. */
    protected static TestApp deploy(TestEar ear) {
        return Server.current().deploy(ear);
    }

    @AfterEach
    protected final void dropSocketsLeftOpen() {
        CableSocket.abortAll();
    }
}
