package io.liverecord.internal.log;

import io.liverecord.internal.capture.Recorder;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.deploy.Exposures;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.annotation.PostConstruct;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.lang.System.Logger.Level;
import java.util.List;

/** Uses the log and capture once, so that whatever is wrong with them fails the deployment and not the first write. */
@Singleton(name = "LiveRecordLogStartup")
@Startup
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class LogStartup {
    private static final System.Logger LOG = System.getLogger(LogStartup.class.getName());

    @Inject
    private LogStore store;

    @Inject
    private Recorder recorder;

    @Inject
    private PersistenceUnitChoice unit;

    @Inject
    private Transactions transactions;

    @Inject
    private Deployment deployment;

    @Inject
    private CurrentTenant tenant;

    @PostConstruct
    void open() {
        store.read(Snapshot::head);
        recorder.addAll(List.of());
        for (String warning :
                DeploymentWarnings.find(unit.factory(), transactions, deployment.catalog(), recorder.captured())) {
            LOG.log(Level.WARNING, warning);
        }
        if (!tenant.isResolvable()) {
            Exposures.withoutTenantResolver(deployment.catalog()).forEach(warning -> LOG.log(Level.WARNING, warning));
        }
    }
}
