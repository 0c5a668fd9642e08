CREATE TYPE "kyc_status" AS ENUM ('NONE', 'PENDING', 'VERIFIED', 'REJECTED');

CREATE TYPE "api_key_access" AS ENUM ('read', 'write');

CREATE TYPE "webhook_endpoint_status" AS ENUM ('active', 'paused', 'gone', 'failing');

CREATE TYPE "webhook_delivery_status" AS ENUM ('pending', 'delivered', 'failed');

CREATE TYPE "webhook_problem" AS ENUM ('blocked', 'timeout', 'unreachable');

CREATE TYPE "domain_status" AS ENUM ('pending_dns', 'active', 'dns_drift', 'disabled');

CREATE TYPE "integration_kind" AS ENUM ('whmcs', 'salesforce');

CREATE TYPE "account_status" AS ENUM ('portal_exists', 'whmcs_unmapped', 'sf_unmapped', 'new_customer');

CREATE TYPE "sign_up_chore" AS ENUM ('address', 'demographics', 'case', 'flags', 'orphan');

CREATE TYPE "eligibility_status" AS ENUM ('pending', 'eligible', 'ineligible');

CREATE TYPE "import_status" AS ENUM ('uploading', 'previewing', 'unreadable', 'ready', 'importing', 'done', 'failed', 'cancelled');

CREATE TYPE "challenge_type" AS ENUM ('TOTP', 'SMS', 'EMAIL', 'PASSKEY');

CREATE TYPE "second_factor_policy" AS ENUM ('optional', 'email', 'required');

CREATE TYPE "factor_kind" AS ENUM ('TOTP', 'PASSKEY', 'SMS');

CREATE TABLE "users" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "email" TEXT,
    "email_hash" TEXT,
    "email_verified" BOOLEAN NOT NULL DEFAULT false,
    "phone" TEXT,
    "phone_hash" TEXT,
    "phone_verified" BOOLEAN NOT NULL DEFAULT false,
    "sms_factor" BOOLEAN NOT NULL DEFAULT false,
    "name" TEXT,
    "role" TEXT NOT NULL,
    "locale" TEXT,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "password_hash" TEXT,
    "password_imported" BOOLEAN NOT NULL DEFAULT false,
    "credentials_version" INTEGER NOT NULL DEFAULT 0,
    "kyc_status" "kyc_status" NOT NULL DEFAULT 'NONE',
    "kyc_data" TEXT,
    "company_id" TEXT,
    "contact_id" TEXT,
    "last_sign_in_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "audit_events" (
    "id" BIGSERIAL NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "timestamp" TIMESTAMPTZ(3) NOT NULL,
    "user_id" TEXT,
    "actor" TEXT,
    "ip_address" TEXT,
    "user_agent" TEXT,
    "details" JSONB NOT NULL,
    "visitor_salt" BYTEA,
    "visitor_digest" BYTEA,
    "signature" BYTEA,
    "position" BIGINT,
    "seal" BYTEA,

    CONSTRAINT "audit_events_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "audit_chains" (
    "tenant_id" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "pruned_position" BIGINT NOT NULL,
    "pruned_seal" BYTEA NOT NULL,
    "head_position" BIGINT NOT NULL,
    "head_seal" BYTEA NOT NULL,
    "signature" BYTEA NOT NULL,

    CONSTRAINT "audit_chains_pkey" PRIMARY KEY ("tenant_id")
);

CREATE TABLE "audit_daily_counts" (
    "tenant_id" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "action" TEXT NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "audit_daily_counts_pkey" PRIMARY KEY ("tenant_id","day","action")
);

CREATE TABLE "api_keys" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "token_hash" TEXT NOT NULL,
    "last_four" TEXT NOT NULL,
    "access" "api_key_access" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3),
    "last_used_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "webhook_endpoints" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "events" TEXT[],
    "status" "webhook_endpoint_status" NOT NULL DEFAULT 'active',
    "secret" TEXT NOT NULL,
    "previous_secret" TEXT,
    "previous_secret_expires_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "webhook_endpoints_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "webhook_deliveries" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "endpoint_id" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "payload" TEXT NOT NULL,
    "status" "webhook_delivery_status" NOT NULL DEFAULT 'pending',
    "failures" INTEGER NOT NULL DEFAULT 0,
    "next_attempt_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "webhook_deliveries_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "webhook_attempts" (
    "id" BIGSERIAL NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "delivery_id" TEXT NOT NULL,
    "started_at" TIMESTAMPTZ(3) NOT NULL,
    "milliseconds" INTEGER NOT NULL,
    "http_status" INTEGER,
    "problem" "webhook_problem",

    CONSTRAINT "webhook_attempts_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "portal_domains" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "domain" TEXT NOT NULL,
    "port" INTEGER,
    "status" "domain_status" NOT NULL,
    "expected_cname" TEXT NOT NULL,
    "proof_token" TEXT NOT NULL,
    "problem" TEXT,
    "findings" JSONB NOT NULL DEFAULT '[]',
    "last_checked_at" TIMESTAMPTZ(3),
    "last_verified_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "portal_domains_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "totp_factors" (
    "user_id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "secret" TEXT,
    "pending_secret" TEXT,
    "last_used_step" INTEGER NOT NULL DEFAULT 0,
    "enrolled_at" TIMESTAMPTZ(3),

    CONSTRAINT "totp_factors_pkey" PRIMARY KEY ("user_id")
);

CREATE TABLE "backup_codes" (
    "user_id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "code_hash" TEXT NOT NULL,
    "used_at" TIMESTAMPTZ(3),

    CONSTRAINT "backup_codes_pkey" PRIMARY KEY ("user_id","code_hash")
);

CREATE TABLE "passkeys" (
    "id" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "credential_id" TEXT NOT NULL,
    "public_key" BYTEA NOT NULL,
    "counter" BIGINT NOT NULL,
    "transports" TEXT[],
    "name" TEXT NOT NULL,
    "doubted" BOOLEAN NOT NULL DEFAULT false,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "last_used_at" TIMESTAMPTZ(3),

    CONSTRAINT "passkeys_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "passkey_challenges" (
    "challenge_hash" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "scope" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "passkey_challenges_pkey" PRIMARY KEY ("challenge_hash")
);

CREATE TABLE "sent_codes" (
    "tenant_id" TEXT NOT NULL,
    "subject_hash" TEXT NOT NULL,
    "code_hash" TEXT NOT NULL,
    "guesses" INTEGER NOT NULL DEFAULT 0,
    "sent_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sent_codes_pkey" PRIMARY KEY ("tenant_id","subject_hash")
);

CREATE TABLE "mailed_links" (
    "token_hash" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "purpose" TEXT NOT NULL,
    "sent_to" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "mailed_links_pkey" PRIMARY KEY ("token_hash")
);

CREATE TABLE "lockouts" (
    "tenant_id" TEXT NOT NULL,
    "subject_hash" TEXT NOT NULL,
    "failures" INTEGER NOT NULL,
    "locked_until" TIMESTAMPTZ(3),
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "lockouts_pkey" PRIMARY KEY ("tenant_id","subject_hash")
);

CREATE TABLE "integrations" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "kind" "integration_kind" NOT NULL,
    "settings" TEXT NOT NULL,

    CONSTRAINT "integrations_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "get_started_sessions" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "token_hash" TEXT NOT NULL,
    "account_status" "account_status" NOT NULL,
    "user_id" TEXT,
    "prefill" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "get_started_sessions_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "sign_ups" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "subject_hash" TEXT,
    "user_id" TEXT,
    "person" TEXT NOT NULL,
    "salesforce_account_id" TEXT,
    "salesforce_contact_id" TEXT,
    "whmcs_client_id" TEXT,
    "owed" "sign_up_chore"[],
    "problem" TEXT,
    "lease_id" TEXT,
    "leased_until" TIMESTAMPTZ(3),
    "tried_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sign_ups_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "external_links" (
    "user_id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "whmcs_client_id" TEXT,
    "salesforce_account_id" TEXT,

    CONSTRAINT "external_links_pkey" PRIMARY KEY ("user_id")
);

CREATE TABLE "eligibility_requests" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "user_id" TEXT,
    "reference" TEXT NOT NULL,
    "repeat_key" TEXT NOT NULL,
    "person" TEXT NOT NULL,
    "status" "eligibility_status" NOT NULL DEFAULT 'pending',
    "salesforce_case_id" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "eligibility_requests_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "imports" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "file_name" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "status" "import_status" NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "bytes_read" INTEGER NOT NULL DEFAULT 0,
    "facts" JSONB,
    "counts" JSONB NOT NULL,
    "stopped" JSONB,
    "options" TEXT,
    "sample" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "imports_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "import_parts" (
    "import_id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "content" TEXT NOT NULL,

    CONSTRAINT "import_parts_pkey" PRIMARY KEY ("import_id","position")
);

CREATE TABLE "import_problems" (
    "import_id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "entry" INTEGER NOT NULL,
    "line" INTEGER NOT NULL,
    "outcome" TEXT NOT NULL,
    "causes" JSONB NOT NULL,

    CONSTRAINT "import_problems_pkey" PRIMARY KEY ("import_id","entry")
);

CREATE TABLE "rate_limits" (
    "key" VARCHAR(255) NOT NULL,
    "points" INTEGER NOT NULL DEFAULT 0,
    "expire" BIGINT,

    CONSTRAINT "rate_limits_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "schedule_runs" (
    "name" TEXT NOT NULL,
    "tick" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "schedule_runs_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "field_key_checks" (
    "version" INTEGER NOT NULL,
    "sample" TEXT NOT NULL,

    CONSTRAINT "field_key_checks_pkey" PRIMARY KEY ("version")
);

CREATE TABLE "inbox_messages" (
    "id" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "inbox_messages_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "temporary_auth_tokens" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "token_hash" TEXT NOT NULL,
    "challenge_type" "challenge_type" NOT NULL,
    "proofs" TEXT[],
    "method" TEXT NOT NULL,
    "credentials_version" INTEGER NOT NULL,
    "remember_me" BOOLEAN NOT NULL,
    "trust_device" BOOLEAN NOT NULL,
    "return_path" TEXT,
    "guesses" INTEGER NOT NULL DEFAULT 0,
    "used" BOOLEAN NOT NULL DEFAULT false,
    "used_at" TIMESTAMPTZ(3),
    "ip_address" TEXT,
    "user_agent" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "temporary_auth_tokens_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "sessions" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "remembered" BOOLEAN NOT NULL,
    "ip_address" TEXT,
    "user_agent" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "authenticated_at" TIMESTAMPTZ(3) NOT NULL,
    "last_active_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sessions_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "refresh_tokens" (
    "token_hash" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "session_id" TEXT NOT NULL,
    "used_at" TIMESTAMPTZ(3),

    CONSTRAINT "refresh_tokens_pkey" PRIMARY KEY ("token_hash")
);

CREATE TABLE "trusted_devices" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "token_hash" TEXT NOT NULL,
    "device_name" TEXT NOT NULL,
    "device_fingerprint" TEXT NOT NULL,
    "ip_address" TEXT,
    "user_agent" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "last_used_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "trusted_devices_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "known_devices" (
    "user_id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "marker_hash" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "known_devices_pkey" PRIMARY KEY ("user_id","marker_hash")
);

CREATE TABLE "portal_domain_session_otts" (
    "id" TEXT NOT NULL,
    "tenant_id" TEXT NOT NULL,
    "portal_domain_id" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "session_id" TEXT NOT NULL,
    "token_hash" TEXT NOT NULL,
    "nonce_hash" TEXT NOT NULL,
    "metadata" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "consumed_at" TIMESTAMPTZ(3),

    CONSTRAINT "portal_domain_session_otts_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "tenants" (
    "id" TEXT NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "suspended_at" TIMESTAMPTZ(3),
    "roles" TEXT[] DEFAULT ARRAY['BUYER', 'SELLER', 'AGENT', 'ADMIN']::TEXT[],
    "default_role" TEXT NOT NULL DEFAULT 'BUYER',
    "phone_region" TEXT,
    "default_locale" TEXT NOT NULL DEFAULT 'en',
    "self_sign_up" BOOLEAN NOT NULL DEFAULT true,
    "second_factor" "second_factor_policy" NOT NULL DEFAULT 'optional',
    "allowed_factors" "factor_kind"[] DEFAULT ARRAY['TOTP', 'PASSKEY', 'SMS']::"factor_kind"[],
    "device_trust" BOOLEAN NOT NULL DEFAULT true,
    "device_trust_days" INTEGER NOT NULL DEFAULT 30,
    "session_idle_minutes" INTEGER NOT NULL DEFAULT 240,
    "session_minutes" INTEGER,
    "remember_me_days" INTEGER NOT NULL DEFAULT 30,
    "audit_retention_days" INTEGER,
    "brand_color" TEXT,
    "support_url" TEXT,
    "logo_updated_at" TIMESTAMPTZ(3),

    CONSTRAINT "tenants_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "tenant_logos" (
    "tenant_id" TEXT NOT NULL,
    "content_type" TEXT NOT NULL,
    "content" BYTEA NOT NULL,

    CONSTRAINT "tenant_logos_pkey" PRIMARY KEY ("tenant_id")
);

CREATE TABLE "mail_templates" (
    "tenant_id" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "locale" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "body" TEXT NOT NULL,

    CONSTRAINT "mail_templates_pkey" PRIMARY KEY ("tenant_id","kind","locale")
);

CREATE INDEX "users_email_hash_idx" ON "users"("email_hash");

CREATE INDEX "users_tenant_id_created_at_id_idx" ON "users"("tenant_id", "created_at", "id");

CREATE INDEX "users_tenant_id_role_created_at_id_idx" ON "users"("tenant_id", "role", "created_at", "id");

CREATE INDEX "users_tenant_id_kyc_status_created_at_id_idx" ON "users"("tenant_id", "kyc_status", "created_at", "id");

CREATE INDEX "users_disabled_idx" ON "users"("tenant_id", "created_at", "id") WHERE (NOT active AND deleted_at IS NULL);

CREATE INDEX "users_without_password_idx" ON "users"("tenant_id", "created_at", "id") WHERE (active AND password_hash IS NULL);

CREATE UNIQUE INDEX "users_tenant_id_email_hash_key" ON "users"("tenant_id", "email_hash");

CREATE UNIQUE INDEX "users_tenant_id_phone_hash_key" ON "users"("tenant_id", "phone_hash");

CREATE INDEX "audit_events_tenant_id_timestamp_id_idx" ON "audit_events"("tenant_id", "timestamp", "id");

CREATE INDEX "audit_events_tenant_id_action_timestamp_id_idx" ON "audit_events"("tenant_id", "action", "timestamp", "id");

CREATE INDEX "audit_events_tenant_id_user_id_timestamp_id_idx" ON "audit_events"("tenant_id", "user_id", "timestamp", "id");

CREATE INDEX "audit_events_tenant_id_actor_timestamp_id_idx" ON "audit_events"("tenant_id", "actor", "timestamp", "id") WHERE (actor IS NOT NULL);

CREATE INDEX "audit_events_unsealed_idx" ON "audit_events"("tenant_id", "id") WHERE ("position" IS NULL);

CREATE INDEX "audit_events_sealed_idx" ON "audit_events"("tenant_id", "position", "id") WHERE ("position" IS NOT NULL);

CREATE UNIQUE INDEX "api_keys_token_hash_key" ON "api_keys"("token_hash");

CREATE INDEX "api_keys_tenant_id_idx" ON "api_keys"("tenant_id");

CREATE INDEX "webhook_endpoints_tenant_id_idx" ON "webhook_endpoints"("tenant_id");

CREATE INDEX "webhook_deliveries_endpoint_id_created_at_id_idx" ON "webhook_deliveries"("endpoint_id", "created_at", "id");

CREATE INDEX "webhook_deliveries_endpoint_id_next_attempt_at_idx" ON "webhook_deliveries"("endpoint_id", "next_attempt_at");

CREATE INDEX "webhook_deliveries_created_at_idx" ON "webhook_deliveries"("created_at");

CREATE INDEX "webhook_attempts_delivery_id_idx" ON "webhook_attempts"("delivery_id");

CREATE UNIQUE INDEX "portal_domains_tenant_id_key" ON "portal_domains"("tenant_id");

CREATE INDEX "portal_domains_domain_status_idx" ON "portal_domains"("domain", "status");

CREATE UNIQUE INDEX "portal_domains_active_domain_key" ON "portal_domains"("domain") WHERE (status = 'active');

CREATE INDEX "totp_factors_tenant_id_idx" ON "totp_factors"("tenant_id");

CREATE INDEX "passkeys_user_id_idx" ON "passkeys"("user_id");

CREATE UNIQUE INDEX "passkeys_tenant_id_credential_id_key" ON "passkeys"("tenant_id", "credential_id");

CREATE INDEX "passkey_challenges_expires_at_idx" ON "passkey_challenges"("expires_at");

CREATE INDEX "sent_codes_expires_at_idx" ON "sent_codes"("expires_at");

CREATE INDEX "mailed_links_user_id_idx" ON "mailed_links"("user_id");

CREATE INDEX "mailed_links_expires_at_idx" ON "mailed_links"("expires_at");

CREATE INDEX "lockouts_expires_at_idx" ON "lockouts"("expires_at");

CREATE UNIQUE INDEX "integrations_tenant_id_kind_key" ON "integrations"("tenant_id", "kind");

CREATE UNIQUE INDEX "get_started_sessions_token_hash_key" ON "get_started_sessions"("token_hash");

CREATE INDEX "get_started_sessions_user_id_idx" ON "get_started_sessions"("user_id");

CREATE INDEX "get_started_sessions_expires_at_idx" ON "get_started_sessions"("expires_at");

CREATE INDEX "sign_ups_user_id_idx" ON "sign_ups"("user_id");

CREATE INDEX "sign_ups_tried_at_idx" ON "sign_ups"("tried_at");

CREATE UNIQUE INDEX "sign_ups_tenant_id_subject_hash_key" ON "sign_ups"("tenant_id", "subject_hash");

CREATE INDEX "external_links_tenant_id_whmcs_client_id_idx" ON "external_links"("tenant_id", "whmcs_client_id");

CREATE INDEX "external_links_tenant_id_salesforce_account_id_idx" ON "external_links"("tenant_id", "salesforce_account_id");

CREATE INDEX "eligibility_requests_tenant_id_created_at_id_idx" ON "eligibility_requests"("tenant_id", "created_at", "id");

CREATE INDEX "eligibility_requests_user_id_idx" ON "eligibility_requests"("user_id");

CREATE UNIQUE INDEX "eligibility_requests_tenant_id_reference_key" ON "eligibility_requests"("tenant_id", "reference");

CREATE UNIQUE INDEX "eligibility_requests_tenant_id_repeat_key_key" ON "eligibility_requests"("tenant_id", "repeat_key");

CREATE INDEX "imports_tenant_id_created_at_idx" ON "imports"("tenant_id", "created_at");

CREATE INDEX "imports_expires_at_idx" ON "imports"("expires_at");

CREATE UNIQUE INDEX "temporary_auth_tokens_token_hash_key" ON "temporary_auth_tokens"("token_hash");

CREATE INDEX "temporary_auth_tokens_user_id_idx" ON "temporary_auth_tokens"("user_id");

CREATE INDEX "temporary_auth_tokens_expires_at_idx" ON "temporary_auth_tokens"("expires_at");

CREATE INDEX "sessions_user_id_idx" ON "sessions"("user_id");

CREATE INDEX "sessions_expires_at_idx" ON "sessions"("expires_at");

CREATE INDEX "refresh_tokens_session_id_idx" ON "refresh_tokens"("session_id");

CREATE UNIQUE INDEX "trusted_devices_token_hash_key" ON "trusted_devices"("token_hash");

CREATE INDEX "trusted_devices_user_id_idx" ON "trusted_devices"("user_id");

CREATE INDEX "trusted_devices_expires_at_idx" ON "trusted_devices"("expires_at");

CREATE INDEX "known_devices_expires_at_idx" ON "known_devices"("expires_at");

CREATE UNIQUE INDEX "portal_domain_session_otts_token_hash_key" ON "portal_domain_session_otts"("token_hash");

CREATE INDEX "portal_domain_session_otts_portal_domain_id_expires_at_idx" ON "portal_domain_session_otts"("portal_domain_id", "expires_at");

CREATE UNIQUE INDEX "tenants_slug_key" ON "tenants"("slug");

CREATE INDEX "tenants_created_at_idx" ON "tenants"("created_at");

ALTER TABLE "users" ADD CONSTRAINT "users_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "audit_events" ADD CONSTRAINT "audit_events_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "audit_chains" ADD CONSTRAINT "audit_chains_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "audit_daily_counts" ADD CONSTRAINT "audit_daily_counts_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "webhook_endpoints" ADD CONSTRAINT "webhook_endpoints_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_endpoint_id_fkey" FOREIGN KEY ("endpoint_id") REFERENCES "webhook_endpoints"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "webhook_attempts" ADD CONSTRAINT "webhook_attempts_delivery_id_fkey" FOREIGN KEY ("delivery_id") REFERENCES "webhook_deliveries"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "portal_domains" ADD CONSTRAINT "portal_domains_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "totp_factors" ADD CONSTRAINT "totp_factors_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "backup_codes" ADD CONSTRAINT "backup_codes_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "passkeys" ADD CONSTRAINT "passkeys_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "passkey_challenges" ADD CONSTRAINT "passkey_challenges_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "sent_codes" ADD CONSTRAINT "sent_codes_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "mailed_links" ADD CONSTRAINT "mailed_links_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "lockouts" ADD CONSTRAINT "lockouts_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "integrations" ADD CONSTRAINT "integrations_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "get_started_sessions" ADD CONSTRAINT "get_started_sessions_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "get_started_sessions" ADD CONSTRAINT "get_started_sessions_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "sign_ups" ADD CONSTRAINT "sign_ups_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "sign_ups" ADD CONSTRAINT "sign_ups_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "external_links" ADD CONSTRAINT "external_links_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "eligibility_requests" ADD CONSTRAINT "eligibility_requests_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "eligibility_requests" ADD CONSTRAINT "eligibility_requests_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "imports" ADD CONSTRAINT "imports_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "import_parts" ADD CONSTRAINT "import_parts_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "imports"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "import_problems" ADD CONSTRAINT "import_problems_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "imports"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "temporary_auth_tokens" ADD CONSTRAINT "temporary_auth_tokens_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "sessions" ADD CONSTRAINT "sessions_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "refresh_tokens" ADD CONSTRAINT "refresh_tokens_session_id_fkey" FOREIGN KEY ("session_id") REFERENCES "sessions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "trusted_devices" ADD CONSTRAINT "trusted_devices_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "known_devices" ADD CONSTRAINT "known_devices_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "portal_domain_session_otts" ADD CONSTRAINT "portal_domain_session_otts_portal_domain_id_fkey" FOREIGN KEY ("portal_domain_id") REFERENCES "portal_domains"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "tenant_logos" ADD CONSTRAINT "tenant_logos_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "mail_templates" ADD CONSTRAINT "mail_templates_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

