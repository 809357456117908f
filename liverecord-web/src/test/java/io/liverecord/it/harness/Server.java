package io.liverecord.it.harness;

import java.net.URI;
import org.jboss.arquillian.container.spi.Container;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
import org.jboss.arquillian.container.spi.context.ContainerContext;
import org.jboss.shrinkwrap.api.Archive;

/** Deploys to the one server of this run. */
final class Server {
    private static Server current;

    private final Container<?> container;
    private final ContainerContext context;
    private TestApp shared;
    private AssertionError sharedFailure;

    private Server(Container<?> container, ContainerContext context) {
        this.container = container;
        this.context = context;
    }

    static void attach(Container<?> container, ContainerContext context) {
        current = new Server(container, context);
    }

    static Server current() {
        return current;
    }

    TestApp shared() {
        if (shared == null && sharedFailure == null) {
            try {
                shared = deploy(TestWar.shared(), this::deployByAdapter, this::undeployByAdapter);
            } catch (DeploymentFailure e) {
                sharedFailure = new AssertionError(
                        "The shared WAR did not deploy. See " + ServerFiles.LOG + "\n" + e.summary());
            }
        }
        if (sharedFailure != null) {
            throw sharedFailure;
        }
        return shared;
    }

    void undeployShared() {
        if (shared != null) {
            shared.close();
        }
    }

    TestApp deploy(TestWar war) {
        if (ServerFiles.SERVER.equals("payara")) {
            // Payara Micro's adapter starts a process for each archive. Further ones go into the shared WAR's process.
            shared();
            return deploy(war, PayaraAutodeploy::deploy, PayaraAutodeploy::undeploy);
        }
        return deploy(war, this::deployByAdapter, this::undeployByAdapter);
    }

    TestApp deploy(TestEar ear) {
        return deploy(ear.build(), ear.name(), ear.database(), this::deployByAdapter, this::undeployByAdapter);
    }

    private TestApp deploy(TestWar war, Step deploy, Step undeploy) {
        return deploy(war.build(), war.name(), war.database(), deploy, undeploy);
    }

    private TestApp deploy(Archive<?> archive, String root, TestDatabase database, Step deploy, Step undeploy) {
        ServerLog log = ServerLog.fromNow();
        URI base = URI.create("http://127.0.0.1:" + ServerFiles.port() + "/" + root + "/");
        TestApp app = new TestApp(base, database, () -> {
            try {
                undeploy.run(archive);
            } catch (DeploymentException e) {
                throw new IllegalStateException(e);
            }
        });
        try {
            deploy.run(archive);
            // The adapters of Payara and Liberty can return normally for an application that did not start.
            int status = app.anonymous().get("api/harness/caller").status();
            if (status != 200) {
                throw new DeploymentException(base + " answers " + status);
            }
            return app;
        } catch (DeploymentException e) {
            DeploymentFailure failure = new DeploymentFailure(e, log.text());
            try {
                undeploy.run(archive);
            } catch (DeploymentException nothingToRemove) {
                failure.addSuppressed(nothingToRemove);
            }
            throw failure;
        }
    }

    private void deployByAdapter(Archive<?> archive) throws DeploymentException {
        inContainerContext(archive, container.getDeployableContainer()::deploy);
    }

    private void undeployByAdapter(Archive<?> archive) throws DeploymentException {
        inContainerContext(archive, container.getDeployableContainer()::undeploy);
    }

    private void inContainerContext(Archive<?> archive, Step step) throws DeploymentException {
        context.activate(container.getName());
        try {
            step.run(archive);
        } finally {
            context.deactivate();
        }
    }

    private interface Step {
        void run(Archive<?> archive) throws DeploymentException;
    }
}
