package io.liverecord.bench.app;

import jakarta.annotation.security.DeclareRoles;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;

/** Any name is an account, so that every socket can be another viewer. */
@ApplicationScoped
@DeclareRoles("admin")
public class AnyAccount implements IdentityStore {
    @Override
    public CredentialValidationResult validate(Credential credential) {
        return credential instanceof UsernamePasswordCredential given
                ? new CredentialValidationResult(given.getCaller())
                : CredentialValidationResult.INVALID_RESULT;
    }
}
